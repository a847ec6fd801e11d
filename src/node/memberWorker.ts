// A thread of the member pool: it is given the dataset once, says that it is ready, and then answers each job.
import { parentPort, workerData } from 'node:worker_threads';
import { received } from '../engine/training/memberPool';
import { growMember } from '../engine/training/members';

const data = received(workerData);
parentPort?.on('message', async (job) => parentPort?.postMessage(await growMember(data, job)));
parentPort?.postMessage('ready');
