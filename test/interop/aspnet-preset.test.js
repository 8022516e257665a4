import { journey } from '../backends/journey/index.js';
import { bearer, cookies } from './aspnet.backend.js';

journey(bearer);
journey(cookies);
