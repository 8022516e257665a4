// The `when` of a rule. It may take its time, so it is asked ahead of the decision, once for a navigation and a user.
import type { Level } from '../base/host.js';
import { isObject } from '../base/json.js';
import type { AuthUser } from '../base/jwt.js';
import { timeLimit, withTimeLimit } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { RuleParts } from './rules.js';

/** A `when` that itself changes the user, as by `getMe()`, would otherwise be asked for ever. */
const MOST_INTERRUPTIONS = 2;

export interface Conditions {
  /** Asks those that have no answer for the user as they are now. Undefined if there is none. It never rejects. */
  ask(levels: Level[], user: AuthUser): Promise<unknown> | undefined;
  /** False for one that has no answer. */
  holds(level: Level): boolean;
  /** Has each asked again, since the same user has changed. Until then its answer stands. */
  outdate(): void;
  /** Drops the answers, and those still to come. */
  forget(): void;
}

interface Question {
  when: RuleParts['when'];
  params: string;
  answered: Promise<unknown>;
  answer?: boolean;
  isOpen: boolean;
  isOutdated?: boolean;
  /** How many times in a row the user has changed before the answer came. */
  interruptions: number;
}

const whenOf = ({ rule }: Level): RuleParts['when'] => (isObject(rule) ? (rule as RuleParts).when : undefined);

export function createConditions({ options, events, lifetime, warn }: Context): Conditions {
  let questions: Question[] = [];

  const find = (level: Level): Question | undefined =>
    questions.find(({ when, params }) => when === whenOf(level) && params === JSON.stringify(level.params));

  function put(level: Level, user: AuthUser): Question {
    const earlier = find(level);
    if (earlier && !earlier.isOutdated) return earlier;
    const when = whenOf(level);
    const limit = timeLimit(options, 'requestTimeoutSeconds', "A rule's when");
    const answered = withTimeLimit(limit, [lifetime], async () => when?.(user, level.params))
      .catch((thrown: unknown) => void events.report(thrown))
      .then((answer) => Object.assign(question, { answer: Boolean(answer), isOpen: false }));
    const { answer, interruptions = 0 } = earlier ?? {};
    const question: Question = {
      when,
      params: JSON.stringify(level.params),
      answered,
      answer,
      isOpen: true,
      interruptions,
    };
    questions = [...questions.filter((each) => each !== earlier), question];
    return question;
  }

  return {
    holds: (level) => !whenOf(level) || Boolean(find(level)?.answer),
    ask(levels, user) {
      const open = levels
        .filter(whenOf)
        .map((level) => put(level, user))
        .filter(({ isOpen }) => isOpen);
      return open.length ? Promise.all(open.map(({ answered }) => answered)) : undefined;
    },
    outdate() {
      for (const question of questions) {
        question.interruptions = question.isOpen ? question.interruptions + 1 : 0;
        if (question.interruptions <= MOST_INTERRUPTIONS) question.isOutdated = true;
        else warn("The user changes each time that a rule's when is asked. Read its argument, in place of getMe().");
      }
    },
    forget() {
      questions = [];
    },
  };
}
