// How an app says that one step of a flow differs on its backend.

/** Named values: a form's, a link's, or those of a reply's body. */
export type Fields = Record<string, unknown>;

/** What a call that has a mail or a code sent takes last. */
export interface SendOptions {
  /** More fields for the request, such as a CAPTCHA's. */
  fields?: object;
  signal?: AbortSignal;
}

/** One call that a step makes. */
export interface StepRequest {
  url: string;
  /** POST by default. */
  method?: string;
  /** Sent as JSON. A GET has it in its query. */
  body?: object;
  headers?: Record<string, string>;
  /** Decides whether the reply is a success, whatever its status. */
  accepts?(body: unknown, response: Response): unknown;
}

export interface StepReply {
  body: unknown;
  response: Response;
}

/** What differs from the step's default call. */
export interface StepChanges<Input> extends Pick<StepRequest, 'method' | 'accepts'> {
  url?: string | ((input: Input) => string);
  body?(input: Input): object | undefined;
}

/** Changes to a step's call, or a function that makes its calls with `send` and gives the reply that counts. False if the backend lacks the step. */
export type Step<Input> =
  | false
  | StepChanges<Input>
  | ((input: Input, send: (request: StepRequest) => Promise<StepReply>) => Promise<StepReply>);
