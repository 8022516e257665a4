import { missingFeature } from '../../core/base/auth-error.js';
import type { Core } from '../../core/core.js';
import type { Challenges } from './challenges.js';
import type { Flows } from './protocol.js';

/** What the flows of one app are built with. */
export interface FlowParts {
  core: Core;
  flows: Flows;
  challenges: Challenges;
}

/** The steps of a flow that a call needs. */
export function flowNamed<Name extends keyof Flows>({ flows }: FlowParts, name: Name): NonNullable<Flows[Name]> {
  const flow = flows[name];
  if (!flow) throw missingFeature('This call', `account({ ${name}: true })`);
  return flow;
}
