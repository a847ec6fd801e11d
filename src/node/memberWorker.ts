// A thread of the member pool: it is given the dataset once, says that it is ready, and then answers each job.
import { parentPort, workerData } from 'node:worker_threads';
import { growMember } from '../engine/training/members';

parentPort?.on('message', async (job) => parentPort?.postMessage(await growMember(workerData, job)));
parentPort?.postMessage('ready');
