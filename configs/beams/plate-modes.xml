<?xml version="1.0" encoding="UTF-8"?>
<!-- A simply supported nanoplate in 3-D nonlocal elasticity.
     The plate of Jomehzadeh and Saidi (2012). Their Table 2 is the scan over beta=0:4:1 nm^2,
     thickness=1,2 nm, width=10,20 nm and m=1,2.
     Results: frequency_parameter, thickness_parameter, omega_rad_s. -->
<plate format="1" analysis="modes" m="$m" n="$n">
  <param name="m" value="1"/>
  <param name="n" value="1"/>
  <param name="width" value="10 nm"/>
  <param name="thickness" value="1 nm"/>
  <param name="beta" value="1 nm^2"/>
  <material young="1 TPa" poisson="0.3" density="2260 kg/m^3"/>
  <shape length="10 nm" width="$width" thickness="$thickness"/>
  <nonlocal beta="$beta"/>
</plate>
