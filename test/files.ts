import { seededRandom } from '../src/engine/random';

function fileOf(name: string, header: string, rows: number, line: (random: () => number) => unknown[]): File {
  const random = seededRandom(7);
  return new File([[header, ...Array.from({ length: rows }, () => line(random).join())].join('\n')], name);
}

/** `price` follows `area`, and `sold` is likelier for a low `age`. */
export function homesFile(name = 'homes.csv', rows = 80): File {
  return fileOf(name, 'area,age,sold,price', rows, (random) => {
    const [area, age] = [40 + Math.round(160 * random()), Math.round(90 * random())];
    return [area, age, age + 60 * random() < 75 ? 'yes' : 'no', (2 * area + 40 * random()).toFixed(1)];
  });
}

/** Shares no column with the homes. `ill` is likelier for a high `fever`. */
export function patientsFile(name = 'patients.csv', rows = 80): File {
  return fileOf(name, 'fever,pulse,ill', rows, (random) => {
    const fever = 36 + 4 * random();
    return [fever.toFixed(1), 60 + Math.round(40 * random()), fever + 2 * random() > 39 ? 'yes' : 'no'];
  });
}
