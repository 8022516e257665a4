// npm run api: records a change of the public API as meant.
import fs from 'node:fs';
import { apiReport, declarations, REPORT_FILE } from './api-report.js';

fs.writeFileSync(REPORT_FILE, apiReport(declarations()));
