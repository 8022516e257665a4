// Turns an origin's IndexedDB into JSON and back, with keys that cannot be exported.
//
// No file can hold such a key. So while a release is recorded, `generateKey` makes an exportable pair, notes its
// numbers, and hands the release the same pair imported as it was asked for. The release stores that as it likes. Every
// database, store and value is then read as it lies, and each key is written down as its algorithm, its usages, whether
// it is extractable, and the noted numbers. Importing those gives a key that a page cannot tell from the release's own.
// These keys have never guarded anything but the recording's made-up tokens.

/** Resolves with a list that takes the JWKs of each pair that a page of `context` generates from now on. */
export async function captureKeys(context) {
  const pairs = [];
  await context.exposeFunction('noteKeyPair', (pair) => void pairs.push(pair));
  await context.addInitScript(() => {
    const { subtle } = crypto;
    if (!subtle) return;
    const generate = subtle.generateKey.bind(subtle);
    subtle.generateKey = async (algorithm, extractable, usages) => {
      const { publicKey, privateKey } = await generate(algorithm, true, usages);
      const secret = await subtle.exportKey('jwk', privateKey);
      await window.noteKeyPair({ public: await subtle.exportKey('jwk', publicKey), private: secret });
      return {
        publicKey,
        privateKey: await subtle.importKey('jwk', secret, algorithm, extractable, privateKey.usages),
      };
    };
  });
  return pairs;
}

/** Every database of the page's origin. `pairs` is the list of `captureKeys`. It throws at what it could not put back. */
export function readDatabases(page, pairs) {
  return page.evaluate(async (captured) => {
    const { subtle } = crypto;
    const resultOf = (request) =>
      new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      });

    /** A key that cannot be exported still shows which one it is, by what it signs. */
    async function jwkOf(key) {
      if (key.extractable) return subtle.exportKey('jwk', key);
      const [how, text] = [{ name: key.algorithm.name, hash: 'SHA-256' }, new Uint8Array(1)];
      const signature = await subtle.sign(how, key, text);
      for (const pair of captured) {
        const publicKey = await subtle.importKey('jwk', pair.public, key.algorithm, true, ['verify']);
        if (await subtle.verify(how, publicKey, signature, text)) return pair.private;
      }
      throw new Error('A stored key did not come from generateKey.');
    }

    async function encode(value) {
      if (value instanceof CryptoKey) {
        const { algorithm, extractable, usages } = value;
        return { $key: { algorithm, extractable, usages, jwk: await jwkOf(value) } };
      }
      if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
      if (!value || typeof value !== 'object') return value;
      if (Array.isArray(value)) return Promise.all(value.map(encode));
      if (value.constructor !== Object) throw new Error(`A stored ${value.constructor.name} cannot be recorded yet.`);
      return Object.fromEntries(await encode(Object.entries(value)));
    }

    async function readStore(database, name) {
      const store = database.transaction(name).objectStore(name);
      if (store.keyPath !== null || store.autoIncrement || store.indexNames.length)
        throw new Error(`The store ${name} has a key path, a counter or an index, which cannot be recorded yet.`);
      const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()].map(resultOf));
      return { name, entries: await encode(keys.map((key, index) => ({ key, value: values[index] }))) };
    }

    async function readDatabase({ name, version }) {
      const database = await resultOf(indexedDB.open(name));
      const stores = await Promise.all([...database.objectStoreNames].map((store) => readStore(database, store)));
      database.close();
      return { name, version, stores };
    }
    return Promise.all((await indexedDB.databases()).map(readDatabase));
  }, pairs);
}

/** Makes the databases that `readDatabases` gave, at the page's origin. */
export function writeDatabases(page, databases) {
  return page.evaluate(async (list) => {
    async function decode(value) {
      if (!value || typeof value !== 'object') return value;
      if (Array.isArray(value)) return Promise.all(value.map(decode));
      if (value.$number) return Number(value.$number);
      if (!value.$key) return Object.fromEntries(await decode(Object.entries(value)));
      const { jwk, algorithm, extractable, usages } = value.$key;
      return crypto.subtle.importKey('jwk', jwk, algorithm, extractable, usages);
    }

    for (const { name, version, stores } of await decode(list)) {
      await new Promise((resolve, reject) => {
        const opening = indexedDB.open(name, version);
        opening.onupgradeneeded = () => {
          for (const { name: storeName, entries } of stores) {
            const store = opening.result.createObjectStore(storeName);
            for (const { key, value } of entries) store.put(value, key);
          }
        };
        opening.onsuccess = () => resolve(opening.result.close());
        opening.onerror = () => reject(opening.error);
      });
    }
  }, databases);
}

/** The private keys in what `readDatabases` gave, wherever they lie. */
export function privateKeysIn(value) {
  if (!value || typeof value !== 'object') return [];
  return value.$key?.jwk.d ? [value.$key] : Object.values(value).flatMap(privateKeysIn);
}
