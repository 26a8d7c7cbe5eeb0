/** A way in which a plugin breaks its contract. */
export interface Finding {
  /** What the contract asks. */
  readonly rule: string;
  /** One ray or sample that breaks it, and what happened. */
  readonly example: string;
}

/** Notes that a rule is broken, with an example. */
export type Report<Rules> = (rule: keyof Rules, example: string) => void;

type RuleBook = Record<string, string> & { runs: string };

function reportInto<Rules extends RuleBook>(findings: Finding[], rules: Rules): Report<Rules> {
  return (name, example) => {
    const rule = rules[name];
    if (!findings.some((finding) => finding.rule === rule)) findings.push({ rule, example });
  };
}

/** Runs some checks, and returns the first example of each rule that they report. */
export function collect<Rules extends RuleBook>(
  rules: Rules,
  check: (report: Report<Rules>, soFar: readonly Finding[]) => void,
): Finding[] {
  const findings: Finding[] = [], report = reportInto(findings, rules);
  try {
    check(report, findings);
  } catch (error) {
    report("runs", String(error));
  }
  return findings;
}

/** As `collect`, for checks that wait. */
export async function collectAsync<Rules extends RuleBook>(
  rules: Rules,
  check: (report: Report<Rules>) => Promise<void>,
): Promise<Finding[]> {
  const findings: Finding[] = [], report = reportInto(findings, rules);
  await check(report).catch((error) => report("runs", String(error)));
  return findings;
}
