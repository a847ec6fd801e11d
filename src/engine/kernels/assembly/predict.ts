import { type Forest, walkForest } from './lib/walking';

export function addForest(forest: Forest): void {
  walkForest(forest);
}
