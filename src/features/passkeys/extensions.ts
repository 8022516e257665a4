// WebAuthn's extensions hold bytes, which its JSON form writes in base64url. The library passes both ways on as they are.
import { base64URLStringToBuffer, bufferToBase64URLString } from '@simplewebauthn/browser';
import { isObject, valueAt } from '../../core/base/json.js';

/** The keys that hold bytes: PRF's inputs, and a large blob. */
const BYTES = ['first', 'second', 'write'];

function mapLeaves(value: unknown, change: (leaf: unknown, key: string) => unknown, key = ''): unknown {
  const changed = change(value, key);
  if (changed !== value || !isObject(value)) return changed;
  return Object.fromEntries(Object.entries(value).map(([name, child]) => [name, mapLeaves(child, change, name)]));
}

/** Runs one of the library's ceremonies with its extensions decoded, and encodes what they answer. */
export async function withExtensions<Options extends { extensions?: unknown }>(
  options: Options,
  ceremony: (options: Options) => Promise<{ clientExtensionResults: unknown }>,
): Promise<object> {
  const extensions = mapLeaves(options.extensions, (leaf, key) =>
    typeof leaf === 'string' && BYTES.includes(key) ? base64URLStringToBuffer(leaf) : leaf,
  );
  const answer = await ceremony({ ...options, extensions });
  const clientExtensionResults = mapLeaves(answer.clientExtensionResults, (leaf) =>
    leaf instanceof ArrayBuffer ? bufferToBase64URLString(leaf) : leaf,
  );
  // PRF's results are keys for the page. A step can read them, but they are not posted with the rest.
  const prf = valueAt(clientExtensionResults, 'prf');
  if (isObject(prf) && prf.results) Object.defineProperty(prf, 'results', { enumerable: false });
  return { ...answer, clientExtensionResults };
}
