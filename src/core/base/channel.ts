/** Listens to the app's other windows until `until` aborts. Returns the function that sends to them. */
export function openChannel<Message>(
  topic: string,
  until: AbortSignal,
  receive: (message: Message) => void,
): (message: Message) => void {
  // jsdom has no BroadcastChannel, and Node's would keep an app's test run alive.
  const channel: (BroadcastChannel & { unref?(): void }) | undefined =
    globalThis.BroadcastChannel && new BroadcastChannel(`aurelia-signin:${topic}`);
  if (channel) channel.onmessage = ({ data }) => receive(data);
  channel?.unref?.();
  until.addEventListener('abort', () => channel?.close());
  return (message) => {
    if (!until.aborted) channel?.postMessage(message);
  };
}
