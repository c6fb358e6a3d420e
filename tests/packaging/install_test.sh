#!/usr/bin/env bash
# Installs nanoflow into temporary folders, and uses it from there. Run by `make test-install`.
set -euo pipefail
build=$(realpath "${BUILD:-build}")
source=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
read -ra compiler <<<"${CC:-cc}"
short=(--set "settle=0.1 ps" --set "sample=0.5 ps")
unset NANOFLOW_DATA

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# The marker shows that the cases come from the installation, and not from the source tree.
runs_nozzle() (
    local prefix=$1
    cd "$(mktemp -d -p "$work")"
    cp "$prefix/share/nanoflow/configs/nozzle.xml" "$prefix/share/nanoflow/configs/marker.xml"
    "$prefix/bin/nanoflow" examples marker >nozzle.xml
    rm "$prefix/share/nanoflow/configs/marker.xml"
    "$prefix/bin/nanoflow" run nozzle.xml "${short[@]}" --quiet 2>/dev/null
    [ "$(wc -l <results/nozzle/profile.csv)" -eq 11 ] || fail "no profile from $prefix"
)

echo "make install"
prefix=$work/prefix
make -s install PREFIX="$prefix"
runs_nozzle "$prefix"
diff -r potentials "$prefix/share/nanoflow/potentials"

echo "the C client, with the shared and the static library"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
read -ra shared <<<"$(pkg-config --cflags --libs nanoflow)"
read -ra static <<<"$(pkg-config --static --cflags --libs nanoflow)"
client=$prefix/share/nanoflow/examples/client.c
"${compiler[@]}" -std=c99 -Wall -Wextra -Werror "$client" "${shared[@]}" -o "$work/shared"
"${compiler[@]}" "$client" "${static[@]/#-lnanoflow/-l:libnanoflow.a}" -o "$work/static"
grep -q "$prefix/lib/libnanoflow.so.0" <(ldd "$work/shared") || fail "not the shared library"
for kind in shared static; do
    "$work/$kind" configs/nozzle.xml settle "0.1 ps" sample "0.5 ps" >"$work/$kind.out" 2>/dev/null
done
[ "$(grep -c "ux = " "$work/shared.out")" -eq 10 ] || fail "the client printed no profile"
cmp <(grep "ux = " "$work/shared.out") <(grep "ux = " "$work/static.out")

echo "the shared library exports the public interface, which is all that the program uses"
diff <(nm -D --defined-only "$prefix/lib/libnanoflow.so" | awk '{ print $3 }' | sort) \
    <(cat include/nanoflow/*.h | grep -oP '^NF_API [^(]*\Knf_\w+(?=\()' | sort)
"${compiler[@]}" "$build"/obj/src/cli/*.o "${shared[@]}" -lm -o "$work/dynamic"

echo "the man page and the completion know every command and option"
page=$(MANWIDTH=200 LC_ALL=C man --warnings -l "$prefix/share/man/man1/nanoflow.1" 2>"$work/groff")
[ ! -s "$work/groff" ] || fail "$(cat "$work/groff")"
# shellcheck source=/dev/null
. "$prefix/share/bash-completion/completions/nanoflow"
offers() (
    set +e
    COMP_WORDS=("$prefix/bin/nanoflow" "$@")
    # shellcheck disable=SC2034 # the completion reads it
    COMP_CWORD=$#
    _nanoflow "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
)
[ "$(offers sc)" = scan ] || fail "completion of a command"
[ "$(offers scan --re)" = "--replicas --resume" ] || fail "completion of an option"
[ "$(offers scan configs/nozzle.xml --vary sp)" = speed= ] || fail "completion of a parameter"
[ "$(offers run configs/nozzle.)" = configs/nozzle.xml ] || fail "completion of a case"
for command in $(offers ""); do
    [[ $command == -* ]] && continue
    section=$(sed -n "/^   nanoflow $command/,/^   nanoflow/p" <<<"$page")
    [ -n "$section" ] || fail "the man page lacks $command"
    for option in $(offers "$command" --); do
        [[ $option == --help || $option == --version || $section == *"$option"* ]] ||
            fail "the man page lacks $command $option"
    done
done

echo "make uninstall"
make -s uninstall PREFIX="$prefix"
[ -z "$(find "$prefix" -not -type d)" ] || fail "files are left: $(find "$prefix" -not -type d)"

echo "make deb, which installs with DESTDIR"
make -s deb
version=$("$build/nanoflow" --version | cut -d' ' -f2)
package=$build/nanoflow_${version}_$(dpkg --print-architecture).deb
[[ $(dpkg-deb --field "$package" Depends) == *libfftw3* ]] || fail "the package lacks dependencies"
dpkg-deb --extract "$package" "$work/package"
runs_nozzle "$work/package/usr"

echo "make dist has every source, and builds"
make -s dist
tar -xf "$build/nanoflow-$version.tar.gz" -C "$work"
cd "$work/nanoflow-$version"
if git -C "$source" rev-parse 2>/dev/null; then
    git -C "$source" ls-files -z | xargs -0 ls >/dev/null
fi
make -s install BUILD=build CFLAGS=-O0 PREFIX="$work/from-archive"
cd "$work"
rm -rf "nanoflow-$version"
runs_nozzle "$work/from-archive"
echo "Installation: all passed"
