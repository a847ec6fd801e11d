import type * as Spark from '../../workers/endpoints/spark';
import { endpoint } from '../state/bridge';

export const spark = endpoint<typeof Spark>('spark');
