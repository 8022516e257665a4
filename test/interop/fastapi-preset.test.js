import { journey } from '../backends/journey/index.js';
import fastApi from './fastapi.backend.js';

journey(fastApi);
