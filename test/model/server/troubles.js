// What can befall a call on its way. A sequence picks the call, and later lets a slow one go on.

/** A `slow` call reaches the server late and a `late` one is answered late. A `lost` one is carried out, and a `failed` one is not. */
export const TROUBLES = ['late', 'slow', 'failed', 'lost'];

/** A browser has six connections to a server. */
const MOST_HELD = 3;

function fail(response, status) {
  for (const name of response.getHeaderNames()) if (name !== 'date') response.removeHeader(name);
  response.statusCode = status;
}

const tellTab = (news, { tab, id }) => tab?.window.run((name, call) => window.probe?.[name](call), news, id);

function hold(world, call) {
  return new Promise((goOn) => {
    world.held.push({ call, goOn });
    tellTab('holds', call)?.catch(world.crash);
  });
}

/** Has `answer` carry out the call, with the trouble that the present step has in store for it. */
export async function withTrouble(world, call, response, answer) {
  const { planned } = world;
  const isHit = planned?.call === call.kind && world.held.length < MOST_HELD;
  if (!isHit) return answer();
  world.planned = undefined;
  call.trouble = planned.trouble;
  if (call.trouble === 'failed') {
    fail(response, 503);
    return response.end();
  }
  if (call.trouble === 'slow') {
    await hold(world, call);
    return answer();
  }
  const end = response.end.bind(response);
  let body;
  response.end = (given) => (body = given);
  await answer();
  if (call.trouble === 'late') await hold(world, call);
  else fail(response, 502);
  return end(call.trouble === 'late' ? body : undefined);
}

/** Lets a held call go on, and resolves once its reply is on the way. */
export async function release(world, index) {
  const [{ call, goOn }] = world.held.splice(index, 1);
  await tellTab('resumes', call);
  call.releasedAt = world.step;
  goOn();
  await call.answered;
}
