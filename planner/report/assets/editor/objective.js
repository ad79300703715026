// The row form of planner/objectives/rows.py, on the shortlist:
//
//     f(S) = sum over rows j of  a_j * [root_j not hired] * phi(sum over members u of w_uj)
//
// The elements of S are offers. Those bought from one member reach a share of its pool.

const LEAST_MISS = 2 ** -60;

// For each phi: the function, what an entry adds at a share of the pool, and the work in an entry.
const SHAPES = {
  coverage: () => ({ phi: (x) => (x > 0 ? 1 : 0), w: (_, share) => share, work: 1 }),
  power: (exponent) => ({
    phi: exponent === 0.5 ? Math.sqrt : (x) => x ** exponent,
    w: (weight, share) => weight * share,
    work: exponent === 0.5 ? 2 : 8,
  }),
  "one-step": () => ({
    phi: (x) => -Math.expm1(-x),
    w: (chance, share) => -Math.log(Math.max(1 - chance * share, LEAST_MISS)),
    work: 6,
  }),
};

export class Objective {
  /** `bytes` are the unpacked rows that planner/core/record/shortlist.py describes. */
  constructor({ phi, exponent, rowCount, offers }, bytes) {
    let read = 0;
    const take = (Type, length) => {
      const array = new Type(length);
      const out = new Uint8Array(array.buffer);
      const width = Type.BYTES_PER_ELEMENT;
      for (let plane = 0; plane < width; plane++) {
        for (let place = plane; place < out.length; place += width) out[place] = bytes[read++];
      }
      return array;
    };
    this.weights = take(Float64Array, rowCount);
    this.roots = take(Uint16Array, rowCount);
    const lengths = take(Uint16Array, rowCount);
    const entries = lengths.reduce((sum, length) => sum + length, 0);
    const members = take(Uint16Array, entries);
    const data = read < bytes.length ? take(Float64Array, entries) : null;
    const rows = new Uint32Array(entries);
    for (let row = 0, entry = 0; row < rowCount; row++) {
      for (let left = lengths[row], member = 0; left > 0; left--, entry++) {
        member += members[entry];
        members[entry] = member;
        rows[entry] = row;
      }
    }

    this.shape = SHAPES[phi](exponent);
    this.offers = offers;
    this.size = 1 + Math.max(-1, ...offers.map((offer) => offer.member));
    const byMember = positionsOf(members, this.size);
    this.rowsOf = byMember.map((own) => own.map((entry) => rows[entry]));
    this.dataOf = byMember.map((own) => data && Float64Array.from(own, (entry) => data[entry]));
    this.rootedAt = positionsOf(this.roots, this.size + 1);
    this.offersOf = positionsOf(
      offers.map((offer) => offer.member),
      this.size,
    );
  }
}

/** For each number below `size`, where it stands among the keys. */
function positionsOf(keys, size) {
  const counts = new Uint32Array(size);
  for (let place = 0; place < keys.length; place++) counts[keys[place]]++;
  const positions = Array.from(counts, (length) => new Uint32Array(length));
  for (let place = keys.length - 1; place >= 0; place--) {
    positions[keys[place]][--counts[keys[place]]] = place;
  }
  return positions;
}

/** A set of offers, with its value. `work` counts steps, so that searches repeat on any machine. */
export class OfferSet {
  constructor(objective, offers = []) {
    const rowCount = objective.weights.length;
    this.objective = objective;
    this.offers = new Set();
    this.bought = new Uint16Array(objective.size + 1); // by member: how many offers
    this.exposure = new Float64Array(rowCount);
    this.level = new Float64Array(rowCount); // phi(exposure)
    this.hires = new Uint16Array(rowCount); // so that an empty row is exactly 0, where phi is steep
    this.value = 0;
    this.work = rowCount / 8;
    for (const offer of offers) this.toggle(offer);
  }

  /** What f would change by, if this offer were added or, being in the set, removed. */
  change(offer) {
    return this.#step(offer, false);
  }

  toggle(offer) {
    this.value += this.#step(offer, true);
  }

  #share(member, toggled) {
    let share = 0;
    for (const offer of this.objective.offersOf[member]) {
      if (this.offers.has(offer) !== (offer === toggled)) {
        share += (1 - share) * this.objective.offers[offer].chance;
      }
    }
    return share;
  }

  #step(offer, keep) {
    const { weights, roots, shape, offers, rowsOf, dataOf, rootedAt } = this.objective;
    const { exposure, level, hires, bought } = this;
    const { member } = offers[offer];
    const [rows, data] = [rowsOf[member], dataOf[member]];
    const [before, after] = [this.#share(member, -1), this.#share(member, offer)];
    const sign = this.offers.has(offer) ? -1 : 1;
    const joins = Math.sign(bought[member] + sign) - Math.sign(bought[member]);
    const rise = (t) => shape.w(t, after) - shape.w(t, before);
    let change = 0;
    for (let entry = 0, t = 1, step = rise(1); entry < rows.length; entry++) {
      if (data !== null && data[entry] !== t) {
        t = data[entry];
        step = rise(t);
      }
      const row = rows[entry];
      const x = hires[row] + joins > 0 ? Math.max(exposure[row] + step, 0) : 0;
      const height = shape.phi(x);
      if (bought[roots[row]] === 0) change += weights[row] * (height - level[row]);
      if (keep) {
        exposure[row] = x;
        level[row] = height;
        hires[row] += joins;
      }
    }
    // A hire is paid, not won, so the rows rooted at it stop counting.
    const own = rootedAt[member];
    for (let entry = 0; entry < own.length; entry++) {
      change -= joins * weights[own[entry]] * level[own[entry]];
    }
    this.work += 60 + shape.work * rows.length + own.length;
    if (keep) {
      bought[member] += sign;
      if (!this.offers.delete(offer)) this.offers.add(offer);
    }
    return change;
  }
}
