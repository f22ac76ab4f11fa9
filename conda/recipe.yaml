# Build with: rattler-build build --recipe conda/recipe.yaml -c conda-forge
context:
  version: "0.1.0"

package:
  name: swale
  version: ${{ version }}

source:
  path: ..

build:
  number: 0
  noarch: generic
  script:
    - mvn -B --no-transfer-progress package -Dmaven.test.skip=true
    # The release stays whole under share, so bin/compat is on nobody's PATH unless they put it there.
    - mkdir -p "$PREFIX/share/swale" "$PREFIX/bin" "$PREFIX/share/man/man1" "$PREFIX/share/bash-completion/completions"
    - tar -xzf target/swale-${{ version }}.tar.gz --strip-components=1 -C "$PREFIX/share/swale"
    - ln -s ../share/swale/bin/swale "$PREFIX/bin/"
    - ln -s ../../swale/share/man/man1/swale.1 "$PREFIX/share/man/man1/"
    - ln -s ../../swale/share/bash-completion/completions/swale "$PREFIX/share/bash-completion/completions/"

requirements:
  build:
    - maven
    - openjdk 17.*
  run:
    - __unix
    - openjdk >=17

tests:
  - requirements:
      run:
        - pocl
    script:
      - data=$PREFIX/share/swale/testdata
      - swale search -q $data/queries.fasta -d $data/proteins.fasta.gz --device java -o java.tsv
      - swale search -q $data/queries.fasta -d $data/proteins.fasta.gz --device opencl -o opencl.tsv
      - swale devices
      - test -s java.tsv
      - cmp java.tsv opencl.tsv
      - test ! -e $PREFIX/bin/blastp
      - $PREFIX/share/swale/bin/compat/blastp -version | grep Swale

about:
  summary: Exact Smith-Waterman alignment on any hardware
  license: Apache-2.0
  license_file:
    - LICENSE
    - src/release/licenses/
