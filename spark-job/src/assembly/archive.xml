<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <!-- Nearly all of it is jars, so compression would cost time and save little. -->
  <formats>
    <format>tar</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${project.parent.basedir}/submit</directory>
      <outputDirectory>submit</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>${project.parent.basedir}</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>CONTRIBUTING.md</include>
        <include>bench/README.md</include>
        <include>conf/**</include>
        <include>device/CMakeLists.txt</include>
        <include>device/include/**</include>
        <include>device/src/**</include>
        <include>docs/**</include>
        <include>examples/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.parent.basedir}/device/example</directory>
      <outputDirectory>device/example</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>wom.jar</include>
        <include>spark/jars/*.jar</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
