/** The part of a fetch client that both Aurelia versions share. */
export interface Client {
  baseUrl?: string | null;
  defaults?: { headers?: object } | null;
  fetch(input: Request | string, init?: RequestInit): Promise<Response>;
}

export interface Log {
  warn(message: string): void;
  /** `isMistake` says that the app's developer can mend it. */
  error(message: string, isMistake?: boolean): void;
}

/** One level of a nested route. */
export interface Level {
  rule: unknown;
  /** Its own path parameters. */
  params: Record<string, string | undefined>;
}

/** The app's router. A route is a path inside the app with its query, such as `/orders/7?tab=paid`. */
export interface Navigation {
  /** Goes to a route. Before the router has started, makes it the first route that the router loads. */
  navigate(route: string, options?: { replace?: boolean }): void;
  /** Loads the route that is shown afresh, with new components. */
  reload(): void;
  /** The route that is shown or being loaded; null while no router runs. */
  route(): string | null;
  /** Resolves once no navigation is under way. */
  settled(): Promise<void>;
  /** Every level of the page that is shown. */
  shownLevels(): Level[];
  /** Its components. A router keeps one for as long as the routes lead to it. */
  shownComponents(): object[];
  /** Lets the page that is shown be left whatever its hooks say, and hides each level whose rule `refuses`, until another is loaded. */
  evict(refuses: (rule: unknown) => boolean): void;
  /** Undoes that, for a page that may stay after all. */
  readmit(): void;
  /** The path, query and hash under which the browser shows a route. */
  addressOf(route: string): string;
  /** The path that the app is served from. */
  rootPath(): string;
}

/** What the core needs from a framework. */
export interface Host {
  client(): Client;
  /** Sends a request as a client does once its interceptors have run. */
  send(request: Request): Promise<Response>;
  /** The app's instance of a feature's service class. */
  resolve(type: object): unknown;
  publish(event: string, payload?: unknown): void;
  log: Log;
  navigation: Navigation;
}
