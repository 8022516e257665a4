// The first script of every page that a tab shows. The server has put `window.setup` before it.
import { watchActivity } from './activity.js';
import { installClock } from './clock.js';

const { setup } = window;
const activity = watchActivity(setup);
const clock = installClock(setup.now, activity.soon);

window.probe = {
  ...activity,
  moveTo: clock.moveTo,
  /** What the tab is like once it is at rest. A mark counts only in the document that was there when it was sent. */
  async look({ marks, documentId, owesMark }) {
    const rest = await activity.rest(documentId === setup.id ? marks : [], owesMark);
    return {
      ...rest,
      documentId: setup.id,
      loadedAt: setup.now,
      nextTimerAt: clock.nextTimerAt(),
      place: setup.place,
      hasPopup: Boolean(activity.openPopup()),
      stored: Object.values(localStorage).join(' '),
      storedInTab: Object.values(sessionStorage).join(' '),
      ...window.app?.look(),
    };
  },
};
