<?xml version="1.0" encoding="UTF-8"?>
<!-- The open nozzle at 100 m/s.
     Its outlet has the 279 K that the paper prints; the symmetric nozzle is warmer there once
     it is steady (docs/validation.md).
     After Najafi and Karimian, J. Theor. Appl. Mech. 55, 1141 (2017). -->
<md format="1" seed="$seed">
  <param name="seed" value="1"/>
  <param name="speed" value="100 m/s"/>
  <param name="outlet" value="279 K"/>
  <param name="count" value="956"/>
  <param name="stiffness" value="5000 N/m"/>
  <param name="timestep" value="2.5 fs"/>
  <param name="settle" value="500 ps"/>
  <param name="sample" value="1 ns"/>

  <species name="Ar" mass="39.948 u"/>
  <species name="wall" element="Ar" mass="39.948 u"/>
  <pair between="* *" model="lj" sigma="3.4 angstrom" epsilon="1.67e-21 J" cutoff="8.5 angstrom"/>

  <channel height="36.15 angstrom" depth="36.15 angstrom">
    <straight length="18.075 angstrom"/>
    <cosine length="72.3 angstrom" to="21.95 angstrom"/>
    <cosine length="72.3 angstrom" to="36.15 angstrom" keep="36.15 angstrom"/>
    <adaptation shape="cubic" length="36.15 angstrom"/>
  </channel>
  <walls species="wall" rows="2" spacing="4.635 5.164 angstrom" row-gap="2.48 angstrom"
         stiffness="$stiffness" temperature="120 K" thermostat="rescale"/>
  <fluid species="Ar" count="$count" temperature="120 K"/>

  <bins length="18.075 angstrom"/>
  <control bin="2" temperature="300 K" velocity="$speed"/>
  <control bin="7" temperature="$outlet"/>

  <run timestep="$timestep" settle="$settle" sample="$sample" sample-every="125 fs"/>
</md>
