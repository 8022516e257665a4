import * as lean from '../../src/aurelia2/lean.ts';
import { startApp } from '../aurelia2/app.js';
import { describeAdapter } from './behaviour.js';
import { describeIdle } from './idle.js';
import { describeInterceptorChain } from './interceptor-chain.js';
import { describeLean } from './lean.js';
import { describePageState } from './page-state.js';
import { describeRules } from './rules.js';
import { describeUser } from './user.js';
import { describeWhoseSession } from './whose-session.js';

describeAdapter('Aurelia 2', startApp);
describeInterceptorChain('Aurelia 2', startApp);
describePageState('Aurelia 2', startApp);
describeIdle('Aurelia 2', lean, startApp);
describeLean('Aurelia 2', lean, startApp);
describeRules('Aurelia 2', startApp);
describeUser('Aurelia 2', lean, startApp);
describeWhoseSession('Aurelia 2', startApp);
