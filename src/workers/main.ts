import { expose } from 'comlink';
import { createApi } from './api';
import { Session } from './session';
import { installThreads } from './threads';

installThreads();
expose(createApi(new Session()));
