import { resolve } from 'aurelia';
import { IAuthService } from 'aurelia-signin/aurelia2';
import { IdleLogout } from 'aurelia-signin/idle';
import template from './idle-warning.html?raw';

/** The browser's modal dialog takes the focus, shuts the page off, and gives the focus back. */
export class IdleWarning {
  static readonly $au = {
    type: 'custom-element',
    name: 'idle-warning',
    template,
    watches: [{ expression: 'idle.secondsLeft !== null', callback: 'follow' }],
  };

  readonly idle = resolve(IdleLogout);
  readonly auth = resolve(IAuthService);
  dialog?: HTMLDialogElement;

  attached(): void {
    this.follow();
  }

  follow(): void {
    if (this.idle.secondsLeft === null) this.dialog?.close();
    else if (this.dialog?.isConnected && !this.dialog.open) this.dialog.showModal();
  }

  /** Escape has closed it, so somebody is there. */
  closed(): void {
    if (this.idle.secondsLeft !== null && !this.dialog?.open) void this.idle.stay();
  }
}
