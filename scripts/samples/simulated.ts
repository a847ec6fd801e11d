import { normal, type Random, seededRandom } from '../../src/engine/random';

type Rows = (string | number)[][];

/** An index drawn in proportion to `weights`. */
function draw(weights: number[], random: Random): number {
  let left = random() * weights.reduce((total, weight) => total + weight, 0);
  return weights.findIndex((weight) => {
    left -= weight;
    return left < 0;
  });
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/**
 * Motor claims. The loss rises with the speed of the crash, steeply when someone is injured (the interaction), and
 * with the car's value. Young drivers and vans cost a little more. `region` and `years_insured` are pure noise.
 */
export function claims(): Rows {
  const random = seededRandom(11);
  const rows: Rows = [
    ['id', 'speed', 'injury', 'car_value', 'driver_age', 'vehicle', 'region', 'years_insured', 'loss'],
  ];
  for (let id = 1; id <= 1500; id++) {
    const speed = Math.round(10 + 110 * random() ** 1.25);
    const injury = random() < 0.26;
    const vehicle = draw([38, 30, 22, 10], random);
    const value = 100 * Math.round(clamp([130, 180, 260, 210][vehicle] * Math.exp(0.42 * normal(random)), 30, 700));
    const age = Math.round(18 + 62 * random() ** 1.3);
    const region = ['north', 'east', 'south', 'west'][draw([1, 1, 1, 1], random)];
    const yearsInsured = Math.floor(random() * 13);
    const repair = (500 + value * (0.04 + 0.0016 * speed)) * (vehicle === 3 ? 1.3 : 1);
    const care = injury ? 1500 + 13000 / (1 + Math.exp((62 - speed) / 11)) : 0;
    const loss = Math.round((repair + care + (age < 25 ? 1400 : 0)) * Math.exp(0.15 * normal(random)));
    const body = ['hatchback', 'sedan', 'SUV', 'van'][vehicle];
    rows.push([id, speed, injury ? 'yes' : 'no', value, age, body, region, yearsInsured, loss]);
  }
  return rows;
}

interface Level {
  hash: string;
  /** Added to the log-odds of a click. */
  effect: number;
}

/** Draws from `count` hashed levels with Zipf's frequencies: a few are common, most are rare. */
function hashedLevels(count: number, spread: number, random: Random): () => Level {
  const levels = Array.from({ length: count }, () => ({
    hash: Math.floor(random() * 2 ** 32)
      .toString(16)
      .padStart(8, '0'),
    effect: spread * normal(random),
  }));
  const weights = levels.map((_, rank) => (rank + 2) ** -1.2);
  return () => levels[draw(weights, random)];
}

/** Advert impressions. Site, app, position and the evening on a phone matter; `device_model` is pure noise. */
export function clicks(): Rows {
  const random = seededRandom(5);
  const [site, app, advert, model] = [
    [400, 0.9],
    [120, 0.6],
    [40, 0.4],
    [700, 0],
  ].map(([count, spread]) => hashedLevels(count, spread, random));
  const rows: Rows = [
    ['id', 'hour', 'position', 'device', 'site', 'app', 'advert', 'device_model', 'times_seen', 'click'],
  ];
  for (let row = 0; row < 8000; row++) {
    const id = `1${Array.from({ length: 19 }, () => Math.floor(random() * 10)).join('')}`;
    const hour = Math.floor(random() * 24);
    const position = draw([5, 3, 2], random);
    const device = draw([7, 1, 2], random);
    const levels = [site(), app(), advert(), model()];
    const timesSeen = Math.floor(-2.5 * Math.log(1 - random()));
    const evening = hour >= 18 && device === 0 ? 0.7 : 0;
    const score = levels.reduce(
      (total, { effect }) => total + effect,
      -1.5 + [0.4, -0.3, -0.6][position] + evening - 0.2 * timesSeen,
    );
    const click = random() < 1 / (1 + Math.exp(-score)) ? 1 : 0;
    rows.push([
      id,
      hour,
      ['top', 'side', 'bottom'][position],
      ['phone', 'tablet', 'desktop'][device],
      ...levels.map(({ hash }) => hash),
      timesSeen,
      click,
    ]);
  }
  return rows;
}
