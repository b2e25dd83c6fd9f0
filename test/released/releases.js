// What the survey asks of each release, oldest first. The folder of the same name holds the release's own files.
export const RELEASES = {
  '9e829e1': {
    builtIn: ['adaptive-voter', 'adaptive-voter-any', 'adaptive-sis', 'adaptive-sirs', 'static-sis', 'static-sir'],
    commandLines: [
      'run adaptive-voter --times 0.1',
      'run adaptive-voter --until 900 --every 900 --method simulation --nodes 10 --replicas 2',
      'steady adaptive-voter --order 3',
      'steady adaptive-voter --method simulation --nodes 500 --until 2 --replicas 2',
      'threshold adaptive-voter --method pair --vary p --from 0 --to 1',
      'branch adaptive-voter --method pair --vary p --from 0 --to 0.9 --points 4',
      'equations adaptive-sis',
      'sweep adaptive-voter --vary p=0.1 --replicas 2 --nodes 20 --until 1 --workers 1 --out sweep.csv',
      'network links.csv',
      'new first',
      'install-kernel --prefix environment',
      'execute note.ipynb --out executed',
      'publish note.ipynb --out site',
      'doctor',
    ],
  },
  e7e5f50: {
    builtIn: [],
    commandLines: [
      'models seasonal-caution',
      'run seasons.json --method pair --times 1 --at 0.2:caution=1 --move 0.5:I:S:40%',
      'run seasons.json --method simulation --nodes 50 --replicas 2 --times 1 --schedule steps.csv',
      'run adaptive-sis --method linked --mean-degree 2 --times 0.1',
      'invasion static-sir --invader I --mean-degree 2',
      'threshold adaptive-sis --method pair --invader I --vary infection --from 0 --to 2',
      'oscillation tide.json --method pair',
      'equations adaptive-sis --scalar',
      'equations adaptive-sis --linked',
      'explore adaptive-voter --method simulation --slider p=0:1 --nodes 20 --times 1 --drawn-nodes 10 --out page.html',
      'format note.ipynb',
    ],
  },
};
