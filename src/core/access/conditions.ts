// The `when` of a rule. It may take its time, so it is asked ahead of the decision, once for a navigation and a user.
import type { Level } from '../base/host.js';
import { isObject } from '../base/json.js';
import type { AuthUser } from '../base/jwt.js';
import { timeLimit, withTimeLimit } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { RuleParts } from './rules.js';

export interface Conditions {
  /** Asks those that have no answer yet. Undefined if there is none. It never rejects. */
  ask(levels: Level[], user: AuthUser): Promise<unknown> | undefined;
  /** False for one that has no answer. */
  holds(level: Level): boolean;
  /** Drops the answers, and those still to come. */
  forget(): void;
}

interface Question {
  when: RuleParts['when'];
  params: string;
  answered: Promise<unknown>;
  answer?: boolean;
}

const whenOf = ({ rule }: Level): RuleParts['when'] => (isObject(rule) ? (rule as RuleParts).when : undefined);

export function createConditions({ options, events, lifetime }: Context): Conditions {
  let questions: Question[] = [];

  const find = (level: Level): Question | undefined =>
    questions.find(({ when, params }) => when === whenOf(level) && params === JSON.stringify(level.params));

  function put(level: Level, user: AuthUser): Question {
    const when = whenOf(level);
    const limit = timeLimit(options, 'requestTimeoutSeconds', "A rule's when");
    const answered = withTimeLimit(limit, [lifetime], async () => when?.(user, level.params))
      .catch((thrown: unknown) => void events.report(thrown))
      .then((answer) => (question.answer = Boolean(answer)));
    const question: Question = { when, params: JSON.stringify(level.params), answered };
    questions.push(question);
    return question;
  }

  return {
    holds: (level) => !whenOf(level) || Boolean(find(level)?.answer),
    ask(levels, user) {
      const open = levels
        .filter(whenOf)
        .map((level) => find(level) ?? put(level, user))
        .filter(({ answer }) => answer === undefined);
      return open.length ? Promise.all(open.map(({ answered }) => answered)) : undefined;
    },
    forget() {
      questions = [];
    },
  };
}
