// WebKitGTK, Safari's engine, on a display of its own.
import { answersAt, freePort, startProgram, temporaryFolder } from '../child-process.js';
import { driverError, WAIT_MS, webDriverPage } from './webdriver-page.js';

const ROUTES = {
  NewSession: 'POST /session',
  DeleteSession: 'DELETE /session/{session}',
  Navigate: 'POST /session/{session}/url',
  Refresh: 'POST /session/{session}/refresh',
  ExecuteScript: 'POST /session/{session}/execute/sync',
  FindElements: 'POST /session/{session}/elements',
  ElementClick: 'POST /session/{session}/element/{id}/click',
  ElementSendKeys: 'POST /session/{session}/element/{id}/value',
  GetWindowHandles: 'GET /session/{session}/window/handles',
  SwitchToWindow: 'POST /session/{session}/window',
};

/** Resolves with the driver's address. */
async function startDriver(t) {
  const display = await startProgram(
    t,
    ['Xvfb', '-displayfd', '1', '-screen', '0', '1280x1024x24', '-nolisten', 'tcp'],
    {
      isReady: (output) => /^(\d+)\n/m.exec(output)?.[1],
    },
  );
  const port = await freePort();
  const home = temporaryFolder();
  await startProgram(t, ['WebKitWebDriver', '--host=127.0.0.1', `--port=${port}`], {
    env: {
      DISPLAY: `:${display}`,
      GDK_BACKEND: 'x11',
      HOME: home,
      XDG_RUNTIME_DIR: home,
      // The display has no graphics card and no accessibility bus.
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      NO_AT_BRIDGE: '1',
    },
    isReady: answersAt(port),
  });

  return `http://127.0.0.1:${port}`;
}

/** Opens a window with a fresh profile, which ends with the test `t`. */
export async function openWebKit(t) {
  let session;
  // Hooks run in the order that they were added, and the browser must go before its driver does.
  t.after(() => session && send('DeleteSession'));
  const driver = await startDriver(t);

  async function send(command, { id, ...parameters } = {}) {
    const [method, route] = ROUTES[command].replace('{session}', session).replace('{id}', id).split(' ');
    const body = method === 'POST' ? JSON.stringify(parameters) : undefined;
    const { value } = await (
      await fetch(driver + route, { method, body, signal: AbortSignal.timeout(2 * WAIT_MS) })
    ).json();
    if (value?.error) throw driverError(command, value);
    return value;
  }

  session = (await send('NewSession', { capabilities: {} })).sessionId;
  return webDriverPage(send);
}
