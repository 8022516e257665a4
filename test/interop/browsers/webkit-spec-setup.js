// Loaded ahead of the specs in WebKit.
import { obeyHistoryLimit } from '../../support/history-limit.js';

obeyHistoryLimit();
