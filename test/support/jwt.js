const encode = (value) =>
  btoa(String.fromCharCode(...new TextEncoder().encode(JSON.stringify(value))))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');

let serial = 0;

/** An unsigned JWT, different at each call, that lives `life` seconds from `issuedAt`. */
export function jwt(claims = {}, life = 3600, issuedAt = Date.now()) {
  const iat = Math.floor(issuedAt / 1000);
  serial += 1;
  return [
    encode({ alg: 'none' }),
    encode({ sub: 'user-1', iat, exp: iat + life, jti: serial, ...claims }),
    'unsigned',
  ].join('.');
}
