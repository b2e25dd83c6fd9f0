// The built-in models against what their papers found, and in limits where their rules can be solved by hand.
import { describe, expect, test } from 'vitest';
import { invasion, run, steady, threshold } from '../../src/methods/questions.js';
import { asModel } from '../../src/model/load.js';
import { meanAndError } from '../../src/numerics/statistics.js';
import { networkOf } from '../network/helpers.js';
import { distance } from '../support/distances.js';

const at = (t, model, options) => run(model, { times: [t], ...options }).series[0];
const method = 'pair';
const fragmentation = (model, options) => threshold(model, { vary: 'p', from: 0, to: 1, ...options }).value;

describe('published results', () => {
  test('Silk et al.: the reduced voter model fragments at (⟨k⟩ − 1) / (⟨k⟩ + 1)', () => {
    expect(fragmentation('adaptive-voter', { method: 'characteristics', meanDegree: 7 })).toBeCloseTo(6 / 8, 8);
  });

  test('Durrett et al.: the transition depends on the shares only if links go to any node', () => {
    const u = 0.25;
    const setup = { method, shares: { A: u } };
    // These are the values of the pair equations, in which a moved link finds agreement with the chance u or 1 − u.
    expect(fragmentation('adaptive-voter-any', setup)).toBeCloseTo(3 / (3 + u ** 2 + (1 - u) ** 2), 6);
    expect(fragmentation('adaptive-voter', setup)).toBeCloseTo(3 / 4, 6);
  });

  test('Vazquez et al.: under node update, conflicts last below p = (μ − 2) / (μ − 1)', () => {
    // Lone nodes never act, so here μ is the mean degree of the others.
    const mu = 4 / (1 - Math.exp(-4));
    expect(fragmentation('node-update-voter', { method })).toBeCloseTo((mu - 2) / (mu - 1), 6);
  });

  test('Min and San Miguel: the nonlinear voter has coexistence, consensus and fragmentation', () => {
    const end = (p, q) => at(100, 'nonlinear-voter', { shares: { A: 0.6 }, parameters: { p, q }, tolerance: 1e-3 });
    const [coexisting, agreed, fragmented] = [end(0.2, 0.5), end(0.2, 2), end(0.9, 0.5)];
    expect(coexisting.nodes.A).toBeCloseTo(0.5, 3);
    expect(coexisting.links['A-B']).toBeGreaterThan(0.5);
    expect(agreed.nodes.A).toBeGreaterThan(0.95);
    expect(fragmented.nodes.A).toBeCloseTo(0.6, 1);
    expect(fragmented.links['A-B']).toBeLessThan(1e-4);
  });

  test('Carro et al.: unequal degrees multiply the critical noise by ⟨k²⟩ / ⟨k⟩²', { tags: 'slow' }, () => {
    // At the critical noise, h / N on a regular network, the share is uniform and so has the variance 1/12.
    const nodes = 200;
    const times = Array.from({ length: 200 }, (_, step) => 300 + 10 * step);
    const variance = (degrees, noise) => {
      const ofReplica = (_, seed) => {
        const { series } = run('noisy-voter', {
          method: 'simulation',
          nodes,
          times,
          seed,
          ...degrees,
          parameters: { noise },
        });
        return meanAndError(series.map((sample) => (sample.nodes.A - 0.5) ** 2)).mean;
      };
      return meanAndError(Array.from({ length: 16 }, ofReplica));
    };
    // A fifth have degree 90 and the rest 15, so ⟨k⟩ = 30 and ⟨k²⟩ = 1800.
    const probabilities = Object.assign(Array(91).fill(0), { 15: 0.8, 90: 0.2 });
    const regular = variance({ degrees: 'regular', meanDegree: 30 }, 1 / nodes);
    const [below, critical] = [1, 2].map((factor) => variance({ degrees: { probabilities } }, factor / nodes));
    for (const { mean, error } of [regular, critical]) expect(Math.abs(mean - 1 / 12)).toBeLessThan(3 * error);
    expect(below.mean - 1 / 12).toBeGreaterThan(3 * below.error);
  });

  test('Demirel et al.: more rewiring takes a steady mix to oscillations, consensus and fragmentation', () => {
    const rest = (p) => steady('cyclic-dominance', { method, parameters: { p } });
    expect(rest(0.4)).toMatchObject({ absorbing: false, stable: true });
    expect(() => rest(0.5)).toThrow(/still oscillate/);
    expect(() => rest(0.6)).toThrow(/grow towards consensus/);
    const { absorbing, nodes } = rest(0.9);
    expect([absorbing, Math.min(...Object.values(nodes)) > 0.2]).toEqual([true, true]);
  });

  test('de Oliveira: on the square lattice, the majority is lost near a noise of 0.075', { tags: 'slow' }, () => {
    const side = 40;
    const sites = Array.from({ length: side ** 2 }, (_, site) => site);
    const links = sites.flatMap((site) => [
      [site, site - (site % side) + ((site + 1) % side)],
      [site, (site + side) % side ** 2],
    ]);
    const network = networkOf(sites.map(String), links);
    const end = (noise) =>
      at(1000, 'majority-vote', {
        method: 'simulation',
        network,
        shares: { A: 1 },
        parameters: { noise },
        replicas: 8,
      });
    const [ordered, disordered] = [0.065, 0.09].map(end);
    // Order keeps over half of the magnetisation, and disorder none.
    expect(ordered.nodes.A - 3 * ordered.errors.nodes.A).toBeGreaterThan(0.75);
    expect(disordered.nodes.A).toBeLessThan(0.7);
    expect(Math.abs(disordered.nodes.A - 0.5)).toBeLessThan(3 * disordered.errors.nodes.A);
  });

  test('Glauber: the magnetisation of a ring decays at the rate 1 − tanh(2 / T)', () => {
    const { nodes } = at(3, 'glauber', { degrees: 'regular', meanDegree: 2, parameters: { temperature: 1.7 } });
    expect(nodes.Up).toBeCloseTo(0.5 + 0.2 * Math.exp(-3 * (1 - Math.tanh(2 / 1.7))), 6);
  });

  test('Watts: a cascade spreads if the nodes that one neighbour switches on percolate', () => {
    // At a fraction of 0.18 they have up to 5 neighbours. The cascade condition is Σ k (k − 1) P(k) / z > 1 over those.
    for (const z of [0.8, 4, 6]) {
      const found = invasion('threshold-cascade', { invader: 'On', meanDegree: z, parameters: { fraction: 0.18 } });
      expect(found.reproductionNumber).toBeCloseTo(z * Math.exp(-z) * (1 + z + z ** 2 / 2 + z ** 3 / 6), 5);
    }
  });

  test('Lindquist et al.: at the percolation threshold SIR is critical, and SIS already spreads', () => {
    // A link transmits with the chance 0.5 / 1.5, and leads on to three more.
    const setup = { degrees: 'regular', invader: 'I', parameters: { infection: 0.5 } };
    expect(invasion('static-sir', setup).growthRate).toBeCloseTo(0, 6);
    expect(invasion('static-sis', setup).growthRate).toBeGreaterThan(0.1);
  });

  test('Gross et al.: fast rewiring raises the threshold to w / ⟨k⟩', () => {
    const setup = { method, meanDegree: 20, parameters: { recovery: 0.002, rewiring: 0.3 }, invader: 'I' };
    const { value } = threshold('adaptive-sis', { ...setup, vary: 'infection', from: 0.001, to: 0.1 });
    expect(Math.abs(value / (0.3 / 20) - 1)).toBeLessThan(0.01);
  });

  test('Shaw and Schwartz: with rewiring, SIRS can last where it cannot invade', () => {
    const parameters = { infection: 0.0015, recovery: 0.002, waning: 0.0064, rewiring: 0.04 };
    const setup = { method, meanDegree: 20, parameters };
    expect(invasion('adaptive-sirs', { ...setup, invader: 'I' }).growthRate).toBeLessThan(0);
    expect(steady('adaptive-sirs', { ...setup, shares: { I: 0.9 } })).toMatchObject({ absorbing: false, stable: true });
  });

  test('Castellano and Pastor-Satorras: hubs do not take away the threshold of the contact process', () => {
    const setup = { degrees: { exponent: 2.5, min: 2, max: 30 }, invader: 'I' };
    // One attempt for each case is too few, though SIS spreads with fewer at a node of the mean degree.
    const contact = invasion('contact-process', { ...setup, parameters: { infection: 1, rewiring: 0 } });
    expect(contact.growthRate).toBeLessThan(0);
    expect(invasion('static-sis', { ...setup, parameters: { infection: 0.25 } }).growthRate).toBeGreaterThan(0);
  });

  test('Szabó-Solticzky et al.: typed link activation gives extinction, a cycle or an endemic state', () => {
    const links = { activationSI: 0, activationII: 0, deletionSS: 0.02, deletionSI: 5, deletionII: 0 };
    const times = Array.from({ length: 41 }, (_, step) => 200 + step);
    const [extinct, cycling, endemic] = [0.05, 0.5, 12].map((infection) => {
      const { series } = run('typed-link-activation', { method, times, parameters: { ...links, infection } });
      const prevalence = series.map(({ nodes }) => nodes.I);
      return { min: Math.min(...prevalence), max: Math.max(...prevalence) };
    });
    expect(extinct.max).toBeLessThan(1e-6);
    expect(cycling.max - cycling.min).toBeGreaterThan(0.1);
    expect(endemic.min).toBeGreaterThan(0.1);
    expect(endemic.max).toBeCloseTo(endemic.min, 5);
  });

  test('Kribs-Zaleta and Velasco-Hernández: a perfect vaccine leaves θ / (θ + φ) of the reproduction number', () => {
    const setup = { method, meanDegree: 100, parameters: { vaccination: 0.3, waning: 0.2 }, invader: 'I' };
    const { value } = threshold('sis-vaccination', { ...setup, vary: 'infection', from: 0.001, to: 0.1 });
    expect((value * 100 * 0.2) / (0.2 + 0.3)).toBeCloseTo(1, 5);
  });

  test('Prakash et al.: the stronger strain takes all, even from behind', () => {
    const { nodes } = steady('two-strains', { degrees: 'regular', shares: { A: 0.5, B: 0.01 } });
    const alone = steady('static-sis', { degrees: 'regular', parameters: { infection: 0.8 } });
    expect(distance(nodes, { A: 0, B: alone.nodes.I })).toBeLessThan(1e-6);
  });
});

test('in the noisy voter model, noise and herding balance at a share ρ of links in conflict', () => {
  const [k, a, h] = [4, 0.1, 2];
  const { links } = steady('noisy-voter', { method, degrees: 'regular', parameters: { noise: a, herding: h } });
  const rho = links['A-B'] / (k / 2);
  // A node with n opponents flips at the rate a + h n / k, which adds k − 2n conflicts.
  expect(a * k * (1 - 2 * rho)).toBeCloseTo(h * rho * (2 * (k - 1) * rho - (k - 2)), 6);
});

test('rock, paper and scissors keep (⟨k⟩ − 1 / (1 − p)) / 9 links of each conflict', () => {
  const { nodes, links } = steady('cyclic-dominance', { method, parameters: { p: 0.3 } });
  const conflicts = (4 - 1 / 0.7) / 9;
  expect(distance(nodes, { R: 1 / 3, P: 1 / 3 })).toBeLessThan(1e-6);
  expect(distance(links, { 'R-P': conflicts, 'P-S': conflicts, 'R-S': conflicts })).toBeLessThan(1e-6);
});

test('in the noisy voter model, noise alone wears a lead down', () => {
  const { nodes } = at(3, 'noisy-voter', { degrees: 'regular', parameters: { noise: 0.1, herding: 2 } });
  expect(nodes.A).toBeCloseTo(0.5 + 0.3 * Math.exp(-2 * 0.1 * 3), 6);
});

test('majority vote on a ring, where ties are common, loses its lead at twice the noise', () => {
  const { nodes } = at(3, 'majority-vote', { degrees: 'regular', meanDegree: 2, parameters: { noise: 0.15 } });
  expect(nodes.A).toBeCloseTo(0.5 + 0.2 * Math.exp(-2 * 0.15 * 3), 6);
});

test('the nonlinear voter acts at rate (n / k)^q, and is the linear one at q = 1', () => {
  const shares = { A: 0.7 };
  const linear = at(2, 'node-update-voter', { shares });
  expect(distance(at(2, 'nonlinear-voter', { shares, parameters: { q: 1 } }).links, linear.links)).toBeLessThan(1e-6);
  // Among four random neighbours, of which each disagrees with the chance u, the mean of (n / 4)² is u² + u (1 − u) / 4.
  const acts = (u) => u * u + (u * (1 - u)) / 4;
  const { nodes } = at(1e-4, 'nonlinear-voter', { shares, degrees: 'regular', parameters: { p: 0.2, q: 2 } });
  expect((nodes.A - 0.7) / 1e-4).toBeCloseTo(0.8 * (0.3 * acts(0.7) - 0.7 * acts(0.3)), 4);
});

test('with states that stay, each kind of link settles at activation / deletion for each pair of nodes', () => {
  const parameters = { infection: 0, recovery: 0, activationII: 3, deletionSS: 0.5, deletionSI: 0.8, deletionII: 1 };
  const { links } = at(40, 'typed-link-activation', { parameters, shares: { I: 0.3 }, method: 'pair' });
  const expected = { 'S-S': 0.7 ** 2 / 2 / 0.5, 'S-I': (0.7 * 0.3 * 0.4) / 0.8, 'I-I': (3 * 0.3 ** 2) / 2 };
  expect(distance(links, expected)).toBeLessThan(1e-6);
});

test('under link turnover, the balances of links and of cases fix the prevalence', () => {
  const { nodes } = steady('link-turnover-sis');
  expect(nodes.I / nodes.S).toBeCloseTo((0.5 * 0.3) / 0.4, 5);
});

test('the contact process on a fixed regular network is SIS', () => {
  const start = { degrees: 'regular', shares: { I: 0.2 } };
  const contact = at(2, 'contact-process', { ...start, parameters: { infection: 2.4, rewiring: 0 } });
  expect(distance(contact.links, at(2, 'static-sis', start).links)).toBeLessThan(1e-6);
});

test('two rules carry 64 opinions, whose conflicts fade as those of two do', { tags: 'slow' }, () => {
  // Neighbours disagree only if their opinions come from different ancestors, however many opinions there are.
  const surviving = (count) => {
    const states = Array.from({ length: count }, (_, opinion) => `o${opinion}`);
    const model = { ...asModel('node-update-voter'), states, start: undefined };
    const options = { method: 'simulation', parameters: { p: 0 }, nodes: 3000, replicas: 8 };
    const { links, errors } = at(2, model, options);
    const total = (group, power) => states.reduce((sum, state) => sum + group[`${state}-${state}`] ** power, 0);
    const atStart = 2 * (1 - 1 / count);
    return { share: (2 - total(links, 1)) / atStart, error: Math.sqrt(total(errors.links, 2)) / atStart };
  };
  const [many, two] = [64, 2].map(surviving);
  expect(two.share).toBeLessThan(0.8);
  expect(Math.abs(many.share - two.share)).toBeLessThan(3 * Math.hypot(many.error, two.error));
});
