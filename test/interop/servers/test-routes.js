// The sites in this folder let a test in by `POST /test/NAME`, with a user as its body.
import assert from 'node:assert/strict';

/** A mail's link, or else its code: the last word of ASP.NET's mail, or a line of its own in allauth's. */
function readMail(text) {
  const link = /https?:\/\/[^\s']+\?[^\s']+/.exec(text)?.[0];
  return link ? { link } : { code: /(?<=code: )\S+$|^[A-Z\d-]{6,}$/m.exec(text)?.[0] };
}

/** The site on `port`, as the journey wants a server. `actions` name its test routes. */
export function siteAt(port, actions) {
  // Cookies ignore the port, so under the app's own host name they are first-party.
  const url = `http://localhost:${port}`;
  async function ask(name, user) {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(user) };
    const response = await fetch(`http://127.0.0.1:${port}/test/${name}`, request);
    assert.equal(response.status, 200, `/test/${name} failed`);
    return response.json();
  }
  const action = (name) => async (user) => {
    const answer = await ask(name, user);
    return name === 'enrol' ? answer : undefined;
  };
  return {
    url,
    api: `${url}/things`,
    mails: async (email) => (await ask('mails', { email })).map(readMail),
    ...Object.fromEntries(actions.map((name) => [name, action(name)])),
  };
}
