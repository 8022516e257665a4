// Tells what each step of a replay has led to.
import { stepToText } from './notation.js';

const nameOf = (session) => (session ? `${session.user} (${session.ticket})` : 'nobody');

function callLine({ tab, url, trouble, session, kind }) {
  return `tab ${tab?.number} calls ${url.pathname}${kind === 'api' ? ` as ${nameOf(session)}` : ''}${trouble ? `: ${trouble}` : ''}`;
}

function tabLine({ number, view, session }) {
  if (view.place !== 'app') return `tab ${number} is at the provider`;
  const pages = view.pages?.map(({ name, visit }) => `${name} (${visit})`).join(', ') || 'no page';
  const dialog = view.prompt ? ` ${view.isCovered ? 'behind' : 'beside'} the dialog (${view.prompt})` : '';
  return `tab ${number} has ${nameOf(session)} and shows ${pages}${dialog}; ${view.failures ?? 0} errors so far`;
}

export function traceOf(world, step) {
  const calls = world.calls.filter(({ arrivedAt }) => arrivedAt === world.step);
  const released = world.calls.filter(({ releasedAt }) => releasedAt === world.step);
  const lines = [
    ...released.map(({ url }) => `${url.pathname} goes on`),
    ...calls.map(callLine),
    ...world.tabs.filter(({ isOpen }) => isOpen).map(tabLine),
  ];
  return [`${world.step}. ${step ? stepToText(step) : '(the ending)'}`, ...lines].join('\n     ');
}
