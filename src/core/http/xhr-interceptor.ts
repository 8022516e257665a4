import type { Context } from '../context.js';
import type { Authorizer, Grant, RequestHeaders } from './authorizer.js';

/** An interceptor for aurelia-http-client, typed without that package so that other apps need not install it. */
export interface XhrInterceptor {
  request<Message>(message: Message): Message | Promise<Message>;
  responseError<Reply>(error: Reply): Promise<Reply>;
}

interface RequestMessage {
  method: string;
  baseUrl?: string;
  content?: XMLHttpRequestBodyInit;
  timeout?: number;
  withCredentials?: boolean;
  responseType?: XMLHttpRequestResponseType;
  reviver?: unknown;
  headers: {
    get(name: string): string | undefined;
    add(name: string, value: string): void;
    configureXHR(xhr: XMLHttpRequest): void;
  };
  buildFullUrl(): string;
}

interface ResponseMessage {
  requestMessage: RequestMessage;
  statusCode: number;
  isSuccess: boolean;
}

type ResponseClass = new (
  request: RequestMessage,
  xhr: XMLHttpRequest,
  responseType?: string,
  reviver?: unknown,
) => ResponseMessage;

const statusOf = (outcome: unknown): unknown => (outcome as ResponseMessage | undefined)?.statusCode;

/** Sends a message again. That client gives its interceptors no way to, so this does what it would. */
function replay(refused: ResponseMessage): Promise<ResponseMessage> {
  const { requestMessage: message, constructor } = refused;
  // With rejectPromiseWithErrorObject, a failure is a subclass of the response that wraps one.
  const wrapped = 'message' in refused;
  const Response = (wrapped ? Object.getPrototypeOf(constructor) : constructor) as ResponseClass;
  const xhr = new XMLHttpRequest();
  xhr.open(message.method, message.buildFullUrl());
  xhr.timeout = message.timeout ?? 0;
  xhr.withCredentials = message.withCredentials ?? false;
  xhr.responseType = message.responseType === 'json' ? 'text' : (message.responseType ?? '');
  message.headers.configureXHR(xhr);
  return new Promise((resolve, reject) => {
    xhr.onloadend = () => {
      const response = new Response(message, xhr, message.responseType, message.reviver);
      if (response.isSuccess) resolve(response);
      else reject(wrapped ? Reflect.construct(constructor, [response]) : response);
    };
    xhr.send(message.content);
  });
}

export function createXhrInterceptor({ options }: Context, authorizer: Authorizer): XhrInterceptor {
  const grants = new WeakMap<RequestMessage, Grant>();

  return {
    async request(given) {
      const message = given as RequestMessage;
      if (
        !options.httpInterceptor ||
        !authorizer.trusts(new URL(message.buildFullUrl(), document.baseURI).href, message.baseUrl)
      )
        return given;
      const headers: RequestHeaders = {
        get: (name) => message.headers.get(name),
        set: (name, value) => message.headers.add(name, value),
      };
      if (options.session === 'cookie') message.withCredentials ??= true;
      authorizer.protect(headers);
      const grant = await authorizer.authorize(headers);
      if (grant) grants.set(message, grant);
      return given;
    },
    async responseError(error) {
      const refused = error as ResponseMessage;
      const grant = statusOf(error) === 401 && grants.get(refused.requestMessage);
      if (!grant) throw error;
      grants.delete(refused.requestMessage);
      const mended = await authorizer.retry(
        grant,
        (header) => {
          refused.requestMessage.headers.add(options.authHeader, header);
          return replay(refused);
        },
        statusOf,
      );
      if (mended) return mended as typeof error;
      throw error;
    },
  };
}
