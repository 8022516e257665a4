import { journey } from '../backends/journey/index.js';
import proxy from './oauth2proxy.backend.js';

journey(proxy);
