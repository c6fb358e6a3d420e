<?xml version="1.0" encoding="UTF-8"?>
<!-- The standard Lennard-Jones melt: 32,000 atoms at constant energy. -->
<md format="1" units="lj" seed="1">
  <param name="cells" value="20 20 20"/>
  <param name="steps" value="200"/>
  <param name="data" value="false"/>

  <species name="A" element="Ar" mass="1"/>
  <pair between="A A" model="lj" sigma="1" epsilon="1" cutoff="2.5"/>
  <crystal species="A" lattice="fcc" density="0.8442" cells="$cells" temperature="1.44"/>

  <run timestep="0.005" steps="$steps" final-data="$data"/>
</md>
