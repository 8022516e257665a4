import type { Context } from '../config/context.js';
import type { Authorizer } from './authorizer.js';
import type { SettleReply } from './replies.js';
import type { IncomingReply, OutgoingRequest } from './request.js';

/** An interceptor for aurelia-http-client, typed without that package so that other apps need not install it. */
export interface XhrInterceptor {
  request<Message>(message: Message): Message | Promise<Message>;
  responseError<Reply>(error: Reply): Promise<Reply>;
}

interface RequestMessage {
  method: string;
  baseUrl?: string;
  content?: XMLHttpRequestBodyInit;
  withCredentials?: boolean;
  headers: {
    /** By their names in lower case. The client has no way to remove one. */
    headers: object;
    get(name: string): string | undefined;
    add(name: string, value: string): void;
    configureXHR(xhr: XMLHttpRequest): void;
  };
  buildFullUrl(): string;
}

const urlOf = (message: RequestMessage): string => new URL(message.buildFullUrl(), document.baseURI).href;

function replyOf(xhr: XMLHttpRequest, asked: string): IncomingReply {
  const { status, responseURL: url } = xhr;
  return {
    status,
    url,
    redirected: Boolean(url) && url !== asked,
    headers: { get: (name) => xhr.getResponseHeader(name) },
    clone() {
      const lines = xhr.getAllResponseHeaders().matchAll(/^(.+?): (.*)$/gm);
      const headers = [...lines].map(([, name, value]) => [name, value] as [string, string]);
      return new Response(xhr.responseType === 'json' ? JSON.stringify(xhr.response) : xhr.response, {
        status,
        headers,
      });
    },
  };
}

/** Holds back a request that the client takes for sent. Until then the browser would ignore its `abort`. */
async function sendAfter(preparing: Promise<void>, xhr: XMLHttpRequest, send: () => void): Promise<void> {
  const { abort } = xhr;
  const outcome = await new Promise<'send' | 'abort' | 'error'>((resolve) => {
    xhr.abort = () => resolve('abort');
    preparing.then(
      () => resolve('send'),
      () => resolve('error'),
    );
  });
  xhr.abort = abort;
  if (outcome === 'send') send();
  else xhr.dispatchEvent(new ProgressEvent(outcome));
}

export function createXhrInterceptor(
  { options }: Context,
  authorizer: Authorizer,
  settleReply: SettleReply,
): XhrInterceptor {
  const seen = new WeakSet<RequestMessage>();

  /** For a request that a later interceptor has pointed elsewhere. An API's token, or a proof, is for one address only. */
  async function readdress(message: RequestMessage, request: OutgoingRequest): Promise<void> {
    const { headers, method, baseUrl } = message;
    Object.assign(request, { url: urlOf(message), method: method.toUpperCase() });
    if (authorizer.ownerOf(headers.get(options.authHeader)) === 'address') {
      Reflect.deleteProperty(headers.headers, options.authHeader.toLowerCase());
      request.sentFor = undefined;
    }
    if (!authorizer.covers(request.url, baseUrl)) return;
    await authorizer.authorize(request);
    await authorizer.prepare(request);
  }

  /**
   * Deals with a 401 before the client hears of it, and sends again on the same XMLHttpRequest. So the app's
   * interceptors see only the final reply, and the client's own handling of errors, progress and `abort` still applies.
   */
  function interceptReply(message: RequestMessage, request: OutgoingRequest): void {
    const { headers } = message;
    const { configureXHR } = headers;
    // The one place where the client shows its XMLHttpRequest, just before it sends.
    headers.configureXHR = (xhr) => {
      headers.configureXHR = configureXHR;
      headers.configureXHR(xhr);
      // A later interceptor may have put on a header of its own.
      const isOurs = !request.sentFor?.token || authorizer.ownerOf(headers.get(options.authHeader));
      if (!isOurs) return;

      const { onload, send, abort } = xhr;
      const wasAborted = (): boolean => xhr.readyState === xhr.UNSENT;
      function openAndSend(): void {
        xhr.open(message.method, request.url);
        headers.configureXHR(xhr);
        send.call(xhr, message.content);
      }
      if (request.url !== urlOf(message) || request.method !== message.method.toUpperCase()) {
        xhr.send = () => void sendAfter(readdress(message, request), xhr, openAndSend);
      }
      const resend = (): Promise<IncomingReply> =>
        new Promise((resolve, reject) => {
          if (wasAborted()) return reject();
          xhr.onload = () => resolve(replyOf(xhr, request.url));
          openAndSend();
        });
      xhr.onload = async (event) => {
        const cancelled = new AbortController();
        request.signal = cancelled.signal;
        xhr.abort = () => {
          abort.call(xhr);
          cancelled.abort();
        };
        try {
          await settleReply(replyOf(xhr, request.url), request, resend);
        } catch {
          // It could not be sent again, so the 401 stands.
        }
        // Aborting between the two sendings fires no event.
        (wasAborted() ? xhr.onabort : onload)?.call(xhr, event);
      };
    };
  }

  return {
    async request(given) {
      const message = given as RequestMessage;
      const url = urlOf(message);
      if (!options.httpInterceptor || seen.has(message) || !authorizer.covers(url, message.baseUrl)) return given;
      seen.add(message);
      const request: OutgoingRequest = {
        url,
        method: message.method.toUpperCase(),
        headers: { get: (name) => message.headers.get(name), set: (name, value) => message.headers.add(name, value) },
        sender: 'app',
        clientBaseUrl: message.baseUrl,
      };
      await authorizer.authorize(request);
      await authorizer.prepare(request);
      if (request.withCookies) message.withCredentials ??= true;
      if (request.sentFor) interceptReply(message, request);
      return given;
    },
    responseError: (error) => Promise.reject(error),
  };
}
