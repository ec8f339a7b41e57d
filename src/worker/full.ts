/** The `xmlfold/full/worker` entry. */
import { exposeService } from './expose-service.ts';
import { createFullService } from './full-service.ts';

exposeService(createFullService());
