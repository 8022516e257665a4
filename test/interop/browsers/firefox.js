// The installed Firefox. Debian has no geckodriver, so WebDriver's commands go straight to Marionette, Firefox's end of it.
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { startProgram, temporaryFolder } from '../child-process.js';
import { driverError, webDriverPage } from './webdriver-page.js';

const PREFERENCES = {
  'marionette.port': 0,
  // Keeps the browser from calling any host but this machine.
  'network.dns.disabled': true,
  // Firefox ignores a page that navigates some 200 times in 10 s, as the router's specs do.
  'dom.navigation.locationChangeRateLimit.count': 0,
  'dom.navigation.navigationRateLimit.count': 0,
  // Marionette would turn the popup blocker off.
  'dom.disable_open_during_load': true,
};

/** Each message is JSON, after its length in bytes and a colon. */
async function* messagesOf(socket) {
  let unread = Buffer.alloc(0);
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk]);
    for (let colon = unread.indexOf(':'); colon > 0; colon = unread.indexOf(':')) {
      const end = colon + 1 + Number(unread.subarray(0, colon));
      if (unread.length < end) break;
      yield JSON.parse(unread.subarray(colon + 1, end));
      unread = unread.subarray(end);
    }
  }
}

/** Resolves with a function that sends a command. Await each before the next. */
async function connect(port) {
  const socket = net.connect(port, '127.0.0.1');
  await once(socket, 'connect');
  const messages = messagesOf(socket);
  // The first message is a greeting.
  await messages.next();
  let sent = 0;

  return async (command, parameters = {}) => {
    sent += 1;
    const json = JSON.stringify([0, sent, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(json)}:${json}`);
    const { done, value: reply } = await messages.next();
    if (done) throw new Error(`Firefox ended during ${command}.`);
    const [, , error, result] = reply;
    if (error) throw driverError(command, error);
    return Array.isArray(result) ? result : result?.value;
  };
}

/** Opens a window with a fresh profile, which ends with the test `t`. */
export async function openFirefox(t) {
  const profile = temporaryFolder();
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  fs.writeFileSync(path.join(profile, 'user.js'), lines.join(''));
  const program = process.env.FIREFOX_BIN ?? 'firefox-esr';
  const port = await startProgram(t, [program, '--headless', '--marionette', '--no-remote', '--profile', profile], {
    env: { HOME: profile },
    isReady: (output) => /Marionette\s+INFO\s+Listening on port (\d+)\s/.exec(output)?.[1],
  });
  const send = await connect(Number(port));
  await send('NewSession');
  return webDriverPage(send);
}
