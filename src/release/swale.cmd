@echo off
rem Starts Swale. JAVA_HOME picks the JDK, and SWALE_JAVA_OPTS adds JVM flags to those of config\jvm.options.
setlocal
set "SWALE_JAVA=java"
if defined JAVA_HOME set "SWALE_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%SWALE_JAVA%" goto run
if not defined JAVA_HOME where /q java && goto run
echo swale: Java 17 or later is needed, and was not found. Put it on the PATH, or set JAVA_HOME. 1>&2
exit /b 1

:run
"%SWALE_JAVA%" "@%~dp0..\config\jvm.options" %SWALE_JAVA_OPTS% -cp "%~dp0..\lib\*" org.swale.cli.Main %*
exit /b %ERRORLEVEL%
