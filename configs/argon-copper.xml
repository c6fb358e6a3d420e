<?xml version="1.0" encoding="UTF-8"?>
<!-- Liquid argon is pushed between two embedded-atom copper walls. The walls hold together by their
     own bonds; the soft springs only keep them in place, and their thermostat takes the heat away. -->
<md format="1" seed="1">
  <param name="force" value="0.3 pN"/>
  <param name="wetting" value="0.015 eV"/>
  <param name="settle" value="200 ps"/>
  <param name="sample" value="600 ps"/>

  <species name="Ar" mass="39.948 u"/>
  <species name="Cu" mass="63.55 u"/>
  <pair between="Ar Ar" set="argon"/>
  <pair between="Cu Cu" set="copper"/>
  <pair between="Ar Cu" set="argon-copper" epsilon="$wetting"/>

  <channel height="45 angstrom" depth="25.562 angstrom">
    <straight length="35.787 angstrom"/>
  </channel>
  <walls species="Cu" rows="4" lattice-constant="3.615 angstrom" stiffness="2 N/m"
         temperature="110 K" thermostat="langevin" relax="1 ps"/>
  <fluid species="Ar" count="740" temperature="110 K"/>

  <bins y="30"/>
  <body-force x="$force"/>

  <run timestep="8 fs" settle="$settle" sample="$sample" sample-every="80 fs"/>
</md>
