@echo off
rem Runs Camel Media on Java 17 or later. JAVA_OPTS replaces its JVM options.
setlocal
if not defined JAVA_OPTS set JAVA_OPTS=-XX:+UseSerialGC -Xms32m
if not defined SVT_LOG set SVT_LOG=1
set JAVA=java
if defined JAVA_HOME set JAVA=%JAVA_HOME%\bin\java
"%JAVA%" --enable-native-access=ALL-UNNAMED %JAVA_OPTS% -cp "%~dp0camel-media.jar;%~dp0natives\*" io.camelmedia.app.internal.cli.CamelMedia %*
