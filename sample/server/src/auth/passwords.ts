import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** scrypt's parameters. */
export interface PasswordCost {
  N: number;
  r: number;
  p: number;
}

function derive(password: string, salt: Buffer, cost: PasswordCost): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards differ in how they spell an accented letter.
    scrypt(password.normalize('NFKC'), salt, 32, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export class Passwords {
  constructor(private readonly cost: PasswordCost) {}

  /** The hash names its own cost, so the cost can rise later without locking anyone out. */
  async hash(password: string): Promise<string> {
    const { N, r, p } = this.cost;
    const salt = randomBytes(16);
    const key = await derive(password, salt, this.cost);
    return ['scrypt', N, r, p, salt.toString('base64url'), key.toString('base64url')].join('$');
  }

  async matches(password: string, hash: string | null | undefined): Promise<boolean> {
    if (!hash) {
      // An unknown email must take as long as a wrong password.
      await this.hash(password);
      return false;
    }
    const [, N, r, p, salt = '', key = ''] = hash.split('$');
    const cost = { N: Number(N), r: Number(r), p: Number(p) };
    const derived = await derive(password, Buffer.from(salt, 'base64url'), cost);
    return timingSafeEqual(derived, Buffer.from(key, 'base64url'));
  }
}
