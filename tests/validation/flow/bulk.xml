<?xml version="1.0" encoding="UTF-8"?>
<!-- The cut and shifted Lennard-Jones fluid at density 0.75 and temperature 1. -->
<md format="1" units="lj" seed="1">
  <species name="A" element="Ar" mass="1"/>
  <pair between="A A" model="lj" sigma="1" epsilon="1" cutoff="2.5"/>
  <crystal species="A" lattice="fcc" density="0.75" cells="6 6 6" temperature="2"/>
  <control temperature="1" thermostat="bussi" relax="0.2"/>
  <run timestep="0.004" settle="20" sample="300" sample-every="0.08"/>
</md>
