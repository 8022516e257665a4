/** An API as the identity provider knows it. Its `resource` is the audience of its tokens. */
export interface Api {
  resource: string;
  scope: string;
}

// Names in place of addresses, since those follow the port.
export const LIST_API: Api = { resource: 'urn:sample:watchlist', scope: 'list' };
export const CHART_API: Api = { resource: 'urn:sample:chart', scope: 'chart' };

export const findApi = (resource: string): Api | undefined =>
  [LIST_API, CHART_API].find((api) => api.resource === resource);
