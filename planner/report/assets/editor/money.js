// Amounts of money, held exactly as BigInt billionths: read as people type them, and written back.

const PLACES = 9;
export const ONE = 10n ** BigInt(PLACES);
const LIMIT = 10n ** 15n * ONE;
const SCALES = { k: 1000n, m: 1000000n };
const TYPED =
  /^(?<before>[^\d.,]*)(?<number>[.,]?\d[\d.,' ]*)(?<scale>[km](?!\p{L}))?(?<after>\D*)$/iu;
// Each spelling's whole part and fraction. Groups of two are India's: 1,20,000.
const SPELLINGS = [
  /^([1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.(\d*))?$/,
  /^([1-9]\d{0,2}(?:\.\d{3})+)(?:,(\d*))?$/,
  /^([1-9]\d{0,2}(?:[ ']\d{3})+)(?:[.,](\d*))?$/,
  /^(\d*)(?:[.,](\d*))?$/,
];
const POINT_OR_THOUSANDS = /^[1-9]\d{0,2}\.\d{3}$/;

/** From plain digits with at most nine decimals, such as "1200.5". */
export function exact(digits) {
  const [whole, fraction = ""] = digits.split(".");
  return BigInt(whole + fraction.padEnd(PLACES, "0").slice(0, PLACES));
}

export function plain(amount) {
  const fraction = `${amount % ONE}`.padStart(PLACES, "0").replace(/0+$/, "");
  return `${amount / ONE}${fraction && "."}${fraction}`;
}

export function total(amounts) {
  return amounts.reduce((sum, amount) => sum + amount, 0n);
}

/** As it stands in an input, in a spelling that `readAmount` takes in only one way. */
export function typed(amount) {
  return plain(amount).replace(/\.(\d|\d{3})$/, "$&0");
}

/** { amount }, or { fault } with the reason. `currency` is the plan's, if it has one. */
export function readAmount(text, currency) {
  const tidy = text.normalize("NFKC").replaceAll("’", "'").trim();
  const refuse = (reason) => ({ fault: `“${text.trim()}” ${reason}.` });
  const notAnAmount = refuse("is not an amount; write it like 5000, 1,200.50 or 5k");
  if (!tidy) return { fault: "It is empty; type an amount, such as 5000." };
  if (/^free$/i.test(tidy)) return { amount: 0n };
  const parts = TYPED.exec(tidy.replace(/[.,]--?$/, ""))?.groups;
  if (!parts) return notAnAmount;
  const named = `${parts.before} ${parts.after}`.trim();
  if (/[-−–(]/.test(named)) return refuse("is negative; type an amount of 0 or more");
  if (named && !isCurrency(named, currency)) {
    const foreign = currency && /^(\p{Lu}*\p{Sc}|\p{Lu}{3})$/u.test(named);
    return foreign ? refuse(`is not in ${currency}, as the other prices are`) : notAnAmount;
  }

  const number = parts.number.trim();
  const scale = SCALES[parts.scale?.toLowerCase()] ?? 1n;
  if (POINT_OR_THOUSANDS.test(number.replace(",", scale > 1n ? "." : ","))) {
    const readings = [number.replace(/\D/, ""), number.replace(",", ".")];
    const [large, small] = readings.map((digits) => typed(exact(digits) * scale));
    return refuse(`can be read in two ways; write ${large} or ${small}`);
  }
  const found = SPELLINGS.map((spelling) => spelling.exec(number)).find(Boolean);
  if (!found) return notAnAmount;
  const amount = exact(`0${found[1].replace(/\D/g, "")}.${found[2] ?? ""}`) * scale;
  return amount < LIMIT ? { amount } : refuse("is too large");
}

function isCurrency(named, currency) {
  if (!currency) return /^\p{Sc}$/u.test(named);
  const signOf = (name) => {
    if (!/^[a-z]{3}$/i.test(name)) return name;
    const style = { style: "currency", currency: name, currencyDisplay: "narrowSymbol" };
    return new Intl.NumberFormat("en", style).formatToParts(0)[0].value;
  };
  const [one, other] = [named.toUpperCase(), currency.toUpperCase()];
  return one === other || signOf(one) === other || one === signOf(other);
}

/** For people, as planner/core/money.py writes it: $1,200, $950.50, 300 CHF, 0.0197. */
export function showMoney(amount, currency) {
  const size = Math.abs(amount);
  let style = { minimumFractionDigits: 2, maximumFractionDigits: 2 };
  if (Number.isInteger(size)) style = {};
  else if (size < 1 && size !== Number(size.toFixed(2))) style = { maximumSignificantDigits: 3 };
  const [sign, digits] = [amount < 0 ? "-" : "", size.toLocaleString("en", style)];
  const isCode = /^\p{L}+$/u.test(currency ?? "");
  return isCode ? `${sign}${digits} ${currency}` : `${sign}${currency ?? ""}${digits}`;
}
