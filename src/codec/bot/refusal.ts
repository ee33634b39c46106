/** Why a bot's call was refused. Only `conflict` passes by itself. */
export type RefusalKind = 'damaged' | 'version' | 'missing' | 'full' | 'conflict';

/** The wiki is in no state for the call. The message names the page and the cause. */
export class RefusedError extends Error {
  override name = 'RefusedError';
  constructor(
    readonly kind: RefusalKind,
    message: string,
  ) {
    super(message);
  }
}
