// Compares a released type with today's. Assignability alone would not do: it misses a removed option, lets a method's
// parameter narrow, and forbids a new error code.
import ts from 'typescript';

/**
 * Which way values of a type travel. `given`: from the package to the app, so it may not widen. `taken`: from the app
 * to the package, so it may not narrow. `named`: the app only names the type, so it may gain anything and lose nothing.
 */
const OPPOSITE = { given: 'taken', taken: 'given', named: 'named' };

const under = (place, losses) => losses.map((loss) => place + loss);
const casesOf = (type) => (type.isUnion() ? type.types : [type]);
const isOptional = (symbol) => Boolean(symbol.flags & ts.SymbolFlags.Optional);

function isReadonly({ flags, valueDeclaration }) {
  if (flags & ts.SymbolFlags.Accessor) return !(flags & ts.SymbolFlags.SetAccessor);
  return Boolean(valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Readonly);
}

function isProtected({ valueDeclaration }) {
  return Boolean(valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Protected);
}

/** Gives `compare(before, now, way)`, which lists what was lost. `isOurs` tells the package's files from its libraries. */
export function typeComparer(checker, isOurs) {
  const known = new Map();
  const show = (type) => checker.typeToString(type);
  const compareSymbols = (before, now, way) =>
    compare(checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(now), way);

  /** Whether a type is an object of the package's own making, and not a primitive or a library's class. */
  function isOwnShape(type) {
    if (type.isIntersection()) return type.types.some(isOwnShape);
    if (!(type.flags & ts.TypeFlags.Object) || checker.isTupleType(type)) return false;
    const isNamed = type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    return !isNamed || type.symbol.declarations.some((declaration) => isOurs(declaration.getSourceFile()));
  }

  function compare(before, now, way) {
    if (before === now) return [];
    const key = `${before.id} ${now.id} ${way}`;
    if (!known.has(key)) {
      // A type can hold itself.
      known.set(key, []);
      known.set(
        key,
        before.isUnion() || now.isUnion() ? compareUnions(before, now, way) : compareCase(before, now, way),
      );
    }
    return known.get(key);
  }

  function compareUnions(before, now, way) {
    /** Nothing if a case has its match. Otherwise, what the nearest object lacks, or the plain message. */
    function unmatched(type, candidates, lossesWith, message) {
      if (candidates.some((candidate) => !lossesWith(candidate).length)) return [];
      const near = isOwnShape(type) ? candidates.filter(isOwnShape).map(lossesWith) : [];
      return near.sort((a, b) => a.length - b.length)[0] ?? [` ${message} ${show(type)}`];
    }
    // Error codes, reasons and events are lists of strings. Those may grow and may not shrink, whichever way they travel.
    const isList = casesOf(before).some((type) => type.isStringLiteral());
    const mustStay = casesOf(before).filter((type) => way !== 'given' || type.isStringLiteral());
    const mustBeOld = casesOf(now).filter((type) => way === 'given' && !(isList && type.isStringLiteral()));
    return [
      ...mustStay.flatMap((old) => unmatched(old, casesOf(now), (type) => compare(old, type, way), 'can no longer be')),
      ...mustBeOld.flatMap((type) => unmatched(type, casesOf(before), (old) => compare(old, type, way), 'can now be')),
    ];
  }

  function compareCase(before, now, way) {
    const both = (flag) => before.flags & now.flags & flag;
    if (both(ts.TypeFlags.TypeParameter)) {
      const limitOf = (type) => checker.getBaseConstraintOfType(type) ?? checker.getUnknownType();
      return compare(limitOf(before), limitOf(now), 'named');
    }
    if (both(ts.TypeFlags.IndexedAccess)) return compare(before.objectType, now.objectType, way);
    // An instance that an app hands back is one that it was given.
    if (isOwnShape(before) && isOwnShape(now))
      return compareObjects(before, now, way === 'taken' && before.isClass() ? 'given' : way);
    if (both(ts.TypeFlags.Object) && before.target && before.target === now.target) {
      const nowArguments = checker.getTypeArguments(now);
      return checker.getTypeArguments(before).flatMap((type, index) => compare(type, nowArguments[index], way));
    }
    const widens = checker.isTypeAssignableTo(before, now);
    const narrows = checker.isTypeAssignableTo(now, before);
    // What the package gives as `unknown`, an app has had to check, so that may become anything.
    const fits = { given: narrows, taken: widens, named: widens || Boolean(before.flags & ts.TypeFlags.Unknown) }[way];
    return fits ? [] : [` was ${show(before)} and is ${show(now)}`];
  }

  function compareObjects(before, now, way) {
    const isNewDemand = (member) => way === 'taken' && !isOptional(member) && !before.getProperty(member.name);
    const compareIndex = ({ keyType, type }) => {
      const kept = checker.getIndexInfosOfType(now).find((info) => info.keyType === keyType);
      return under(`[${show(keyType)}]`, kept ? compare(type, kept.type, way) : [' is gone']);
    };
    return [
      ...before
        .getProperties()
        .flatMap((member) => under(`.${member.name}`, compareMembers(member, now.getProperty(member.name), way))),
      ...now
        .getProperties()
        .filter(isNewDemand)
        .map(({ name }) => `.${name} is new and required`),
      ...checker.getIndexInfosOfType(before).flatMap(compareIndex),
      ...compareOverloads(before.getCallSignatures(), now.getCallSignatures(), way),
      ...compareOverloads(before.getConstructSignatures(), now.getConstructSignatures(), way),
    ];
  }

  function compareMembers(before, now, way) {
    if (!now || (isProtected(now) && !isProtected(before))) return [' is gone'];
    if (isReadonly(now) && !isReadonly(before)) return [' is now read-only'];
    if (way !== 'given' && isOptional(before) && !isOptional(now)) return [' is now required'];
    return compareSymbols(before, now, way);
  }

  function compareOverloads(before, now, way) {
    return before.flatMap((old) => {
      const attempts = now.map((signature) => compareSignatures(old, signature, way));
      return attempts.sort((a, b) => a.length - b.length)[0] ?? [' can no longer be called'];
    });
  }

  function compareSignatures(before, now, way) {
    const isRequired = ({ valueDeclaration }) =>
      !checker.isOptionalParameter(valueDeclaration) && !valueDeclaration.dotDotDotToken;
    const added = now.parameters.slice(before.parameters.length);
    const typeParameters = (signature) => signature.typeParameters?.length ?? 0;
    return [
      ...(typeParameters(now) < typeParameters(before) ? [' has lost a type parameter'] : []),
      ...before.parameters.flatMap((parameter, index) => {
        const kept = now.parameters[index];
        return under(`(${parameter.name})`, kept ? compareSymbols(parameter, kept, OPPOSITE[way]) : [' is gone']);
      }),
      ...added.filter((each) => way === 'given' && isRequired(each)).map(({ name }) => `(${name}) is new and required`),
      ...under('()', compareResults(before.getReturnType(), now.getReturnType(), way)),
    ];
  }

  /** No app uses the result of a function that had none. */
  function compareResults(before, now, way) {
    return way !== 'taken' && before.flags & ts.TypeFlags.Void ? [] : compare(before, now, way);
  }

  return compare;
}
