/** The `xmlfold/worker` entry. */
import { exposeService } from './expose-service.ts';
import { createService } from './service.ts';

exposeService(createService());
