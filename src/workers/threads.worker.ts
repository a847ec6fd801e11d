import { createWaiter, type Seat, takeTasks } from '../engine/kernels/tasks';

addEventListener('message', ({ data: { module, memory, board, thread } }: MessageEvent<Seat>) => {
  takeTasks(board, new WebAssembly.Instance(module, { env: { memory } }).exports, thread, createWaiter());
  close();
});
