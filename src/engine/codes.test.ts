import { expect, test } from 'vitest';
import { noticeCodes, refusalCodes } from './codes';

// Programs branch on these. Add a new code here too, and never remove or rename one.
const releasedRefusals = `
  levelsUnnamed
  badGroupColumn
  partsDiffer
  modelTooLarge tooLargeToScore
  appNotBuilt badHeaderRow badLine badOption badSearch badSetting badTimeColumn badValue badWeights cannotExport
  columnTypeDiffers emptyFile featureAllBlank featureRepeated featuresAbsent fileAccess fileChanged fileDamaged
  invalidLevel lineTooLong lossUnsuited modelDamaged modelTooNew multiclassUnsupported noBlankTargets noFeatures
  noModel noRows noTable noTrainingRecord noTrainingRows noTrialScored notAModel notTrainingRows oneClass
  outputIsInput packedTooLarge portUnavailable raggedRows rowsDiffer severalModels targetEmpty targetIsFeature
  targetNotNumeric targetUnsuitedToLoss tooFewRows tooLarge tooManyClasses tooManyColumns tooManyLevels unknownClass
  unknownColumn unknownCommand unknownNode unknownSetting unknownSheet unsupportedFile unsupportedModel
  unsupportedPipeline workerFailed zeroWeights`;

const releasedNotices = `
  namesAbsent namesFromData
  countsHeldOutWhole drift fewHeldOutRows fewRounds nearCopies nearPerfect noHeldOutRows notBetterThanBaseline
  overfitting repeatedId roundLimit sentinelValue slightlyOptimistic testOverlapsTraining timeSplitSuggested wildTarget
  boundsAsNumbers durationUnitGuessed durations flagsDropped formulasNotCalculated headerRowsJoined
  mergedCellsFilled partUnreadable partsJoined periodsAsDates undeclaredLevels
  accountingNegatives arffWeightsIgnored blankLevelKept blankRows blanksImputed classNotInTraining codesKept
  columnSetAside columnsRenamed constantTarget dateOrder dateOrderGuessed dateOrderMixed decimalComma
  decimalMarkGuessed decimalMarksMixed digitsLost diverged earlyStoppingIdle encodingGuessed exportDiffers
  formulasEscaped headerTooShort importDiffers imported indexBaseDiffers infiniteAsBlank invalidBytes labelsMerged
  labelsTrimmed legacy levelsPooled matchedByPosition missingMarkers naKept namesTrimmed newBlanks noHeader
  normalizerMixesFeatures notesLeftOut nothingLearned numbersAsDates outputColumnRenamed percentsAsStored
  predictingTrainingData queryIdsIgnored quoteSpansRows raggedRows readAsLabels readWithoutHeader repeatedHeader
  rowNames rowsDropped rowsNotScored sampled sheetChosen sparkInexact strayQuote stringsAsNumbers targetLeak
  targetRowsLeftOut testIsTrainingData thousandsSeparators timesToUtc titlesLeftOut totalsKept totalsLeftOut
  trailingFields tuningLeftOut twoDigitYears unitDiffers unitDropped unitsMixed unknownSettingValue unnamedColumns
  unreadableCells unseenLevels weightColumnAbsent yearPositionGuessed yesNoAsNumbers zeroBasedIndices`;

test.each([
  ['refusal', refusalCodes, releasedRefusals],
  ['notice', noticeCodes, releasedNotices],
])('the %s codes are the released ones', (_, codes, released) => {
  expect(codes.toSorted()).toEqual(released.trim().split(/\s+/).sort());
});
