import { HttpClient, json } from 'aurelia-fetch-client';
import { inject } from 'aurelia-framework';
import { readJson } from './failures';

export interface TwoFactorState {
  on: boolean;
  recoveryCodesLeft: number;
}

export interface TwoFactorSetup {
  secret: string;
  uri: string;
  /** A `data:` URL. */
  qrCode: string;
}

export interface RecoveryCodes {
  recoveryCodes: string[];
}

export interface Passkey {
  id: string;
  name: string;
  createdAt: string;
  lastUsedAt: string | null;
}

/** One input takes both kinds of code, and an authenticator's is all digits. */
function proofOf(typed: string): object {
  const code = typed.replace(/\s/g, '');
  return /^\d{0,6}$/.test(code) ? { code } : { recovery_code: code };
}

/** Managing second factors and passkeys differs with each backend, so it is the app's own job and not the plugin's. */
@inject(HttpClient)
export class SecurityApi {
  constructor(private readonly http: HttpClient) {}

  twoFactor(): Promise<TwoFactorState> {
    return readJson(this.http.fetch('/auth/two-factor'));
  }

  setUpTwoFactor(): Promise<TwoFactorSetup> {
    return readJson(this.http.post('/auth/two-factor/setup'));
  }

  enableTwoFactor(code: string): Promise<RecoveryCodes> {
    return readJson(this.http.post('/auth/two-factor/enable', json({ code: code.replace(/\s/g, '') })));
  }

  replaceRecoveryCodes(code: string): Promise<RecoveryCodes> {
    return readJson(this.http.post('/auth/two-factor/recovery-codes', json(proofOf(code))));
  }

  disableTwoFactor(code: string): Promise<unknown> {
    return readJson(this.http.post('/auth/two-factor/disable', json(proofOf(code))));
  }

  passkeys(): Promise<Passkey[]> {
    return readJson(this.http.fetch('/auth/passkeys'));
  }

  removePasskey({ id }: Passkey): Promise<Passkey[]> {
    return readJson(this.http.delete(`/auth/passkeys/${encodeURIComponent(id)}`));
  }
}
