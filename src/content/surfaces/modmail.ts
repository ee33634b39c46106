import type { Surface } from './surface';

// https://www.reddit.com/mail/all/ID
export const modmail: Surface = {
  id: 'modmail',
  selector: 'modmail-thread-wrapper mod-notes-opener[trigger-source=modmail-username]',
  read(item) {
    // From the element, not the address: the previous conversation can still be attached.
    const conversation = item.getAttribute('conversation-id')?.replace('ModmailConversation_', '');
    return {
      user: item.getAttribute('user-name'),
      subreddit: item.getAttribute('subreddit-name'),
      link: conversation ? `/mail/all/${conversation}` : null,
      anchor: item,
    };
  },
};
