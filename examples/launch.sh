# shellcheck shell=bash
# Sourced by the launchers: builds what is out of date, then runs a main class.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build() {
  local stamp="$root/regtest/target/classpath"
  if [[ ! -f $stamp || -n $(find "$root"/{.,src,examples,regtest}/pom.xml "$root"/{.,examples,regtest}/src/main -newer "$stamp" -print -quit) ]]; then
    echo "Building..." >&2
    (cd "$root" && mvn -B -q -Dmaven.test.skip=true -Dtools.skip=true package >&2 </dev/null)
    touch "$stamp"
  fi
}

# launch MODULE CLASS [ARGUMENT...]
launch() {
  local target="$root/$1/target"
  shift
  build
  # shellcheck disable=SC2086 # JAVA_OPTS is a list of words.
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" ${JAVA_OPTS:-} "-Dcoinpicker.home=$root" \
    -cp "$target/classes:$(<"$target/classpath")" "$@"
}
