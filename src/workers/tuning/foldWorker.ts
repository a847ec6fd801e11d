import { expose } from 'comlink';
import { createFoldApi } from './foldApi';

expose(createFoldApi());
