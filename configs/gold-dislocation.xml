<?xml version="1.0" encoding="UTF-8"?>
<!-- An edge dislocation in gold splits into two partials with a stacking fault between them: von
     Boehm and Nieminen, Proc. 4th Finnish Mechanics Days (1991). In trajectory.xyz the fault's atoms
     have structure 2 (hcp). The faces across y are free, and the ends along x are fixed. -->
<md format="1" seed="1">
  <param name="cells" value="69 6 2"/>
  <param name="center" value="99.9 17.66 angstrom"/>
  <param name="top" value="39 angstrom"/>
  <param name="right" value="189 angstrom"/>
  <param name="poisson" value="0.42"/>

  <species name="Au" mass="196.967 u"/>
  <pair between="Au Au" set="gold"/>

  <crystal species="Au" lattice="fcc" constant="4.078 angstrom" cells="$cells" periodic="z"
           x="1 -1 0" y="1 1 -1" z="1 1 2"/>
  <dislocation center="$center" edge="2.883581 angstrom" poisson="$poisson"/>

  <region name="above">
    <box y-min="$top"/>
    <carve/>
  </region>
  <region name="ends">
    <box x-max="9 angstrom"/>
    <box x-min="$right"/>
    <fix/>
  </region>

  <minimize force="1e-6 eV/A"/>
  <run timestep="5 fs" steps="0"/>
  <trajectory every="5 fs" fields="stress centrosymmetry structure"/>
</md>
