# The end of both launchers, which set java, class_path and archive: it becomes Java.

# Java takes the encoding of file names from the locale, and in the default C locale knows only ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac
# The AV1 encoder otherwise prints its settings for every rendition.
export SVT_LOG="${SVT_LOG:-1}"

if [ -t 2 ]; then terminal=true; else terminal=false; fi

# Java ignores an archive of classes that is missing, or that another version or other jars have made.
sharing=-XX:SharedArchiveFile=$archive
compiler=
memory=-Xms64m
# Left alone, Linux's C library keeps what FFmpeg frees. Early updates of Java 17 lack this option, or call it experimental.
if [ -d /sys/kernel ]; then
  memory="$memory -XX:+IgnoreUnrecognizedVMOptions -XX:+UnlockExperimentalVMOptions -XX:TrimNativeHeapInterval=10000"
fi
case ${1:-} in
  warm-up) sharing=-XX:ArchiveClassesAtExit=$archive ;;
  # One job runs almost wholly in FFmpeg, and the optimising compiler would only take its cores.
  package | probe)
    compiler=-XX:TieredStopAtLevel=1
    # Where huge pages can be asked for, it is quicker to touch new memory than to collect garbage while starting.
    if grep -qs -v '\[never]' /sys/kernel/mm/transparent_hugepage/enabled; then
      memory='-Xms128m -Xmn80m -XX:+UseTransparentHugePages'
    fi
    ;;
esac

# shellcheck disable=SC2086 # JAVA_OPTS is a list of words
exec "$java" --enable-native-access=ALL-UNNAMED -Dcamelmedia.terminal=$terminal "$sharing" '-Xlog:cds*=off' $compiler \
  ${JAVA_OPTS:--XX:+UseSerialGC $memory} -cp "$class_path" io.camelmedia.app.internal.cli.CamelMedia "$@"
