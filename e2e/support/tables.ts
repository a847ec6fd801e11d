import { seededRandom } from '../../src/engine/random';

/** A seeded table of homes whose `price` follows `area` and `district`. */
export function homes(name = 'homes.csv', rows = 300, seed = 1): { name: string; text: string } {
  const random = seededRandom(seed);
  const lines = Array.from({ length: rows }, () => {
    const area = 40 + 160 * random();
    const district = Math.floor(3 * random());
    const price = 2 * area + 60 * district + 40 * random();
    return [area.toFixed(1), ['north', 'east', 'south'][district], Math.floor(90 * random()), price.toFixed(2)].join();
  });
  return { name, text: ['area,district,age,price', ...lines].join('\n') };
}
