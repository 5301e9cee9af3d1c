import type { Finding } from '../../core/findings/finding.js';
import { describePolicy } from '../../core/policies/target.js';
import type { Story } from '../../engines/explain/story.js';
import { escapeMarkdown } from '../text/escape.js';
import { type JobGroup, memberRemark } from '../text/job-groups.js';
import { counted, type Notation, PLAIN, xiRange } from '../text/notation.js';
import { Exposition } from './finding.js';
import { ruleText } from './rule.js';

export const MARKDOWN: Notation = {
  ...PLAIN,
  math: (formula) => formula.replaceAll('*', '·'),
  text: escapeMarkdown,
  parameter: (name) => escapeMarkdown(PLAIN.parameter(name)),
};

export function markdownTable(groups: readonly JobGroup[], remark?: string): string[] {
  const rows = groups.map((group) => `| ${group.jobs} | ${group.count} | ${group.release} | ${group.size} |`);
  // A cell beyond the last column is not shown.
  if (remark) rows[rows.length - 1] += ` <!-- ${remark} -->`;
  return ['| Jobs | Number | Release | Size |', '| --- | ---: | --- | --- |', ...rows];
}

export function toMarkdown(finding: Finding, story: Story): string {
  const told = new Exposition(finding, MARKDOWN);
  const { machines, jobs } = finding.instance;
  const policy = escapeMarkdown(describePolicy(finding.policy));
  const range = story.xiMax ? `, where ${xiRange(MARKDOWN, story.xiMax)}` : '';
  return [
    `**Proposition.** On ${counted(machines, 'machine')}, the competitive ratio of ${policy} is at least ${told.bound}.`,
    '',
    ['*Proof.*', ruleText(MARKDOWN, finding.policy, story), told.tieRules ?? []].flat().join(' '),
    '',
    `Consider the following ${counted(jobs.length, 'job')}${range}.`,
    '',
    ...markdownTable(told.groups, memberRemark(finding)),
    '',
    'The policy runs as follows.',
    '',
    ...told.stepsOf(story).map((step, index) => `${index + 1}. ${step}`),
    '',
    `${told.ending} ${told.conclusion} ∎`,
    '',
  ].join('\n');
}
