export interface Sample {
  id: string;
  /** Says "simulated" where that applies. */
  title: string;
  /** In public/datasets. */
  file: string;
  target: string;
  rows: number;
  simulated: boolean;
  teaches: string;
  credit: string;
  licence: string;
}

const GENERATED = { simulated: true, credit: 'Simulated by Boostlab; it describes no real people.', licence: 'MIT' };

function fromModeldata(origin: string): Pick<Sample, 'simulated' | 'credit' | 'licence'> {
  return { simulated: false, credit: `${origin}; from the R package modeldata (Max Kuhn, RStudio).`, licence: 'MIT' };
}

export const samples: Sample[] = [
  {
    id: 'claims',
    title: 'Insurance claims (simulated)',
    file: 'claims.csv',
    target: 'loss',
    rows: 1500,
    teaches: 'Regression, with one strong interaction',
    ...GENERATED,
  },
  {
    id: 'clicks',
    title: 'Advert clicks (simulated)',
    file: 'clicks.csv',
    target: 'click',
    rows: 8000,
    teaches: 'Rare events, and categories with many levels',
    ...GENERATED,
  },
  {
    id: 'churn',
    title: 'Telecom churn',
    file: 'churn.csv',
    target: 'churn',
    rows: 5000,
    teaches: 'Two classes',
    ...fromModeldata('The MLC++ churn data, which its makers call artificial'),
  },
  {
    id: 'credit',
    title: 'Credit risk',
    file: 'credit.csv',
    target: 'Status',
    rows: 4454,
    teaches: 'Missing values',
    ...fromModeldata('Credit scoring data of Lluís A. Belanche Muñoz, by way of Gaston Sanchez'),
  },
  {
    id: 'penguins',
    title: 'Palmer penguins',
    file: 'penguins.csv',
    target: 'species',
    rows: 344,
    teaches: 'Three classes',
    ...fromModeldata('Gorman, Williams and Fraser (2014), Palmer Station LTER'),
  },
  {
    id: 'ames',
    title: 'Ames houses',
    file: 'ames.csv',
    target: 'Sale_Price',
    rows: 2930,
    teaches: 'A wide table',
    ...fromModeldata('De Cock (2011)'),
  },
  {
    id: 'concrete',
    title: 'Concrete strength',
    file: 'concrete.csv',
    target: 'compressive_strength',
    rows: 1030,
    teaches: 'Plain regression on numbers',
    ...fromModeldata('I-Cheng Yeh (2006)'),
  },
  {
    id: 'libsvm',
    title: 'Spark’s LIBSVM example',
    file: 'sample_libsvm_data.txt',
    target: 'label',
    rows: 100,
    simulated: false,
    teaches: 'The example in Spark’s own guide',
    credit: 'Apache Spark; from the pyspark package.',
    licence: 'Apache-2.0',
  },
];
