<?xml version="1.0" encoding="UTF-8"?>
<!-- Frequencies of a carbon nanotube as a nonlocal beam.
     The tube of Wang et al. (2007), as quoted by Kammoun et al. (2017). Their tables are the scan
     over theory=euler,timoshenko and ends=CC,CS,SS and mu=0.1,0.3,0.5. The scaled frequencies do
     not depend on the modulus or the density.
     Results: frequency_parameter, omega_rad_s. -->
<beam format="1" analysis="modes" count="4" theory="$theory" ends="$ends">
  <param name="theory" value="timoshenko"/>
  <param name="ends" value="CC"/>
  <param name="mu" value="0.1"/>
  <param name="shear" value="local"/>
  <material young="5.5 TPa" poisson="0.19" density="2300 kg/m^3" shear-factor="0.563"/>
  <shape length="6.78 nm" diameter="0.678 nm" wall="0.066 nm"/>
  <nonlocal mu="$mu" shear="$shear"/>
</beam>
