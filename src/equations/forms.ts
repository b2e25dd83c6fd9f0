import { derivativesAtOne, derivativesOf, type Derivative } from '../generating/derivatives.js';
import type { NodeType } from '../model/format/schema.js';
import { changesType, isLoss, operandOf, type Moment, type Term } from '../moments/terms.js';
import {
  balance,
  bracketed,
  difference,
  fraction,
  groupBy,
  joined,
  ONE,
  plain,
  power,
  product,
  sum,
  timeDerivative,
  type Markup,
} from './markup.js';
import type { Notation } from './notation.js';
import { BINDING } from './rates.js';

export interface Definition {
  name: Markup;
  value: Markup;
}

/** One way to write the terms: as equations for the shares of neighbourhoods, or for their generating functions. */
export interface Form {
  /** The left-hand side of the equation in which a type's terms stand. */
  rateOfChange(type: NodeType): Markup;
  /** What those terms are multiplied by there. */
  place?(type: NodeType): Markup;
  /** The term without its sign, its closures and a rate that stands in front. */
  operator(term: Term): Markup;
  moment(moment: Moment): Markup;
  /** The symbols that this form brings in to write these terms. */
  definitions(terms: readonly Pick<Term, 'event'>[]): Definition[];
}

export function odeForm(notation: Notation): Form {
  const rated = ({ type, event }: Moment, at?: Markup): Markup =>
    product(notation.localRate(event, at), notation.share(type, at));
  return {
    rateOfChange: (type) => timeDerivative(notation.share(type)),
    operator(term) {
      const [{ operator }, { lost, gained }, operand] = [term, term.operator, operandOf(term)];
      const loss = product(notation.count(lost), rated(operand));
      if (isLoss(operator) || lost === gained) return loss;
      const gain = product(notation.count(lost, 1), rated(operand, notation.neighbourhood([lost], gained)));
      return changesType(operator) ? gain : balance(gain, loss);
    },
    moment(moment) {
      const weights = moment.slots.map((slot, at) =>
        notation.count(slot, at === 1 && slot === moment.slots[0] ? -1 : 0),
      );
      const { latex, text } = product(...weights, rated(moment));
      return { latex: `\\sum ${latex}`, text: `sum(${text})` };
    },
    definitions: (terms) =>
      [...new Set(terms.map(({ event }) => event))]
        .sort((a, b) => a - b)
        .flatMap((event) => {
          const name = notation.localRate(event);
          return name ? { name, value: notation.rate(notation.events[event].formula, BINDING.choice) } : [];
        }),
  };
}

function signedSum(parts: readonly { isNegative: boolean; body: Markup }[]): Markup {
  if (parts.length === 0) return plain('0');
  if (parts.length === 1 && !parts[0].isNegative) return parts[0].body;
  const sign = (isNegative: boolean, at: number): string =>
    at === 0 ? (isNegative ? '-' : '') : isNegative ? ' - ' : ' + ';
  return bracketed(
    joined(
      parts.flatMap(({ isNegative, body }, at) => [plain(sign(isNegative, at)), body]),
      '',
    ),
  );
}

/** The coupled PDEs, or with `isScalar` the one PDE of G = Σ zᵐ Gᵐ. */
export function pdeForm(notation: Notation, isScalar = false): Form {
  const { schema, scalar } = notation;
  const variables = [...notation.variables, scalar.variable];
  const closureSpot = plain(`(${[...schema.slots.map(() => 1), ...(isScalar ? [0] : [])].join(',')})`);

  function single({ weight, divisor, times, type, by }: Derivative, spot?: Markup): Markup {
    const powers = variables.map((variable, axis) => power(variable, times.filter((each) => each === axis).length));
    const derivative = notation.derivative(
      type,
      by.map((axis) => variables[axis]),
    );
    return product(fraction(Math.abs(weight), divisor), ...powers, spot ? joined([derivative, spot], '') : derivative);
  }

  /** One factor, in which each coefficient stands once. */
  function written(parts: Derivative[], spot?: Markup): Markup {
    const groups = groupBy(parts, ({ coefficient }) => JSON.stringify(coefficient)).map((alike) => {
      const isNegative = alike[0].weight < 0;
      const terms = alike.map((part) => ({ isNegative: part.weight < 0 !== isNegative, body: single(part, spot) }));
      return { isNegative, coefficient: notation.rate(alike[0].coefficient), terms };
    });
    return signedSum(
      groups.flatMap(({ isNegative, coefficient, terms }) =>
        coefficient.text === '1'
          ? terms.map((term) => ({ ...term, isNegative: term.isNegative !== isNegative }))
          : { isNegative, body: product(coefficient, signedSum(terms)) },
      ),
    );
  }

  const place = (type: NodeType): Markup => power(scalar.variable, type);
  const whole = sum(schema.nodeTypes.map((_, type) => product(place(type), notation.derivative(type, []))));
  return {
    rateOfChange: (type) => notation.derivative(isScalar ? undefined : type, [plain('t')]),
    place: isScalar ? place : undefined,
    operator(term) {
      const { operator } = term;
      const operand = written(derivativesOf(notation, operandOf(term), isScalar));
      const [lost, gained] = [variables[operator.lost] ?? ONE, variables[operator.gained] ?? ONE];
      return product(
        isLoss(operator) ? lost : changesType(operator) ? gained : bracketed(difference(gained, lost)),
        operand,
      );
    },
    moment: (moment) => written(derivativesAtOne(notation, moment, isScalar), closureSpot),
    definitions: () => (isScalar ? [{ name: scalar.name, value: whole }] : []),
  };
}
