// Saves as Reddit's own script does: URL-encoded, and after a conflict with the newer page put into the same fields.
const form = document.getElementById('editform');

form?.addEventListener('submit', async (event) => {
  event.preventDefault();
  const { subreddit, page, modhash } = form.dataset;
  const body = new URLSearchParams([...new FormData(form), ['page', page], ['uh', modhash]]);
  const reply = await fetch(`/r/${subreddit}/api/wiki/edit`, { method: 'POST', body });
  if (reply.ok) {
    location.href = `/r/${subreddit}/wiki/${page}`;
  } else if (reply.status === 409) {
    const { newcontent, newrevision } = await reply.json();
    form.elements.previous.value = newrevision;
    form.elements.content.value = newcontent;
    document.getElementById('conflict').hidden = false;
  } else {
    Object.assign(document.getElementById('special'), { hidden: false, textContent: `Error ${reply.status}` });
  }
});
