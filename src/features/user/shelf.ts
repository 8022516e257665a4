// Where a profile waits for the next page load and for the other tabs: beside the tokens, and on a channel.
import { openChannel } from '../../core/base/channel.js';
import { isObject, parseJson, valueAt } from '../../core/base/json.js';
import type { Claims } from '../../core/base/jwt.js';
import { readItem, writeItem } from '../../core/base/storage.js';
import type { Core } from '../../core/core.js';
import { profileKey } from '../../core/session/storage-keys.js';

/** A larger profile could fill the storage, and so keep the next tokens out of it. */
const LARGEST_STORED = 100_000;

/** One answer of the server, as it is stored and as it travels. docs/contributing/stored-data.md gives the format. */
export interface Copy {
  /** The session that it belongs to. */
  id: string;
  /** When it was asked for. */
  at: number;
  profile: Claims;
}

export interface Shelf {
  /** The stored copy, if it is the present session's. */
  read(): Copy | undefined;
  /** Stores a copy, and tells the other tabs. */
  share(copy: Copy): void;
  /** Stores a copy that another tab has told of, if that could not. */
  keep(copy: Copy): void;
}

/** `receive` gets the copies that other tabs have for the present session. */
export function createShelf({ options, session, lifetime }: Core, receive: (copy: Copy) => void): Shelf {
  const post = openChannel<[key: string, copy: Copy]>('user', lifetime, ([key, copy]) => {
    if (key === profileKey(options) && copy.id === session.get()?.id) receive(copy);
  });
  let area = session.storage();

  const stored = (): unknown => parseJson(readItem(area, profileKey(options)));

  function write(copy: Copy): void {
    area = session.storage();
    const text = JSON.stringify(copy);
    if (text.length > LARGEST_STORED || !writeItem(area, profileKey(options), text))
      writeItem(area, profileKey(options));
  }

  // The tab that ends a session removes its profile, but this one may have stored it again in that instant.
  session.watch(({ kind, previous }) => {
    if (kind !== 'continued' && previous && valueAt(stored(), 'id') === previous.id)
      writeItem(area, profileKey(options));
  }, lifetime);

  return {
    read() {
      area = session.storage() ?? area;
      const copy = stored();
      const isOwn = isObject(copy) && copy.id === session.peek()?.id && isObject(copy.profile);
      return isOwn && Number.isFinite(copy.at) ? (copy as unknown as Copy) : undefined;
    },
    share(copy) {
      write(copy);
      post([profileKey(options), copy]);
    },
    keep(copy) {
      if (session.get()?.tabOnly || options.storage === 'sessionStorage') write(copy);
    },
  };
}
