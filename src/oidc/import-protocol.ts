// The builds for tools without import() replace this file with one that imports the protocol outright.
import type * as ProtocolModule from './protocol/index.js';

export const importProtocol = (): Promise<typeof ProtocolModule> => import('./protocol/index.js');
