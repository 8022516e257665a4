import { Container } from 'aurelia-framework';
import { type Visitor, visitorOf } from '../core/access/rules.js';
import type { Core } from '../core/core.js';
import { coreOf, type Edition } from './app-core.js';

/** A class that the app's container makes, and that works on that app's core. Each entry exports its own subclass. */
export abstract class AppPart {
  static inject: unknown[] = [Container];
  protected readonly container: Container;
  /** @internal */
  protected abstract readonly edition: Edition;

  constructor(container: Container) {
    this.container = container;
  }

  /** @internal */
  protected appCore(): Core {
    return coreOf(this.container, this.edition);
  }

  /** @internal */
  protected visitor(): Visitor {
    return visitorOf(this.container.get(this.edition.Service));
  }
}
