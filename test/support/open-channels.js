// A plugin that outlives its spec acts as another tab in every later one. Each running plugin holds a channel open.
const open = new Set();

window.BroadcastChannel = class extends BroadcastChannel {
  constructor(name) {
    super(name);
    if (name.startsWith('aurelia-signin:')) open.add(this);
  }

  close() {
    open.delete(this);
    super.close();
  }
};

// This module is the first of a page, so this hook runs after all others.
afterEach(() => {
  const names = [...open].map(({ name }) => name);
  for (const channel of open) channel.close();
  if (names.length) fail(`The spec has left a plugin running, with the channels ${names.join(', ')}.`);
});
