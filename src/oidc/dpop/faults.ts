export const NONCE_DEMAND = 'use_dpop_nonce';

/** The error code in a text, if that is about the proof and not about the token. */
export const proofFaultIn = (text: string | null | undefined): string | undefined =>
  /use_dpop_nonce|invalid_dpop_proof/.exec(text ?? '')?.[0];
